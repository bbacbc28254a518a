#include "files/directions.hpp"

#include "files/plain_text.hpp"
#include "files/row_labels.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

[[noreturn]] void refuse_height(const Lines& lines, Index rows, Index order) {
  fail(fault::kWrongInput, lines.path(), ": the directions have ", rows, " rows, but the matrices have order ", order,
       ". Give a row for each unknown, and a column for each direction");
}

std::vector<Scalars> directions_in_market(Lines& lines, Index order) {
  Index count = 0;
  const Sparse table = read_matrix_market(lines, &count);
  if (table.order != order) refuse_height(lines, table.order, order);
  std::vector<Scalars> directions(count, Scalars(order, 0));
  for (const Entry& entry : table.entries) directions[entry.col][entry.row] += entry.value;
  return directions;
}

// Whether the last rows are as many as the unknowns, under titles and a header, which pandas fills with 0, 1, 2.
// A row without numbers may be one of zeros.
bool begin_at_order(NamedTable& table, Index order) {
  CellGrid& grid = table.grid;
  const auto is_heading = [&](Index i) {
    const Fields fields = fields_of(data_in(grid.rows[i].text));
    return !table.has_numbers(i) ||
           (i == 0 && fields[0] == "0" && counts_up(fields) && (fields.size() > 1 || grid(0, 0).empty()));
  };
  const Index top = grid.height() - order;
  const bool fits = top >= 0 && length(indices_where(top, is_heading)) == top &&
                    (table.has_numbers(top) || !grid.is_label(top, grid.width - 1));
  if (fits) table.begin_at(top);
  return fits;
}

// Sets the first row of the table, and returns the unknown of each row.
Indices match_rows(Lines& lines, NamedTable& table, Index order, const Unknowns& unknowns, Indices& label_columns) {
  const Index filled = length(indices_where(table.grid.height(), [&](Index i) { return table.has_numbers(i); }));
  if (filled == 0) refuse_height(lines, filled, order);
  const Indices keys = named_node_and_dof(table);
  if (filled >= order || !keys.empty()) table.drop_blank_rows();
  if (!keys.empty() && table.grid.is_number(table.grid.height() - 1, keys[0])) table.skip_units(keys);
  const bool fits = table.grid.height() - table.top == order || (keys.empty() && begin_at_order(table, order));
  const RowLabels labels = labels_in(table, order, unknowns);
  label_columns = labels.columns;
  if (!labels.of_rows.empty()) return unknowns_of_rows(lines, table, labels);
  if (!fits) refuse_height(lines, filled, order);
  const auto names_unknowns = [&](Index j) { return !counts_up(table.column(j)); };
  if (std::any_of(labels.columns.begin(), labels.columns.end(), names_unknowns)) {
    lines.point_at(table.grid.rows[table.top].number);
    lines.note("the matrices have no such labels, so the rows are taken in their order");
  }
  return range(order);
}

}  // namespace

std::vector<Scalars> parse_directions(const std::string& path, std::string bytes, Index order, const Unknowns& unknowns,
                                      std::vector<std::string>& notes) {
  refuse_foreign_bytes(path, bytes);
  Lines lines(path, std::move(bytes));
  if (is_matrix_market(lines)) return directions_in_market(lines, order);
  NamedTable table(lines);
  const CellGrid& grid = table.grid;
  Indices label_columns;
  const Indices places = match_rows(lines, table, order, unknowns, label_columns);
  FieldReader reader(lines);
  std::vector<Scalars> directions;
  for (Index j : all_but(range(grid.width), label_columns)) {
    const Fields cells = table.column(j);
    if (std::count(cells.begin(), cells.end(), "") == order) continue;
    Scalars& direction = directions.emplace_back(order);
    for (Index i = table.top; i < grid.height(); ++i) {
      reader.accept(grid.rows[i], {grid(i, j)});
      if (j >= length(grid.cells[i]) && table.separator == 0)
        lines.refuse("this row has ", grid.cells[i].size(), " fields, and another has more");
      const std::complex<Real> value = grid(i, j).empty() ? 0 : lines.complex_value(grid(i, j));
      if (!kComplex && value.imag() != 0) lines.refuse("the direction is complex, and this build is real");
      direction[places[i - table.top]] = from_parts(value.real(), value.imag());
    }
  }
  reader.require_clear_marks();
  if (directions.empty()) lines.refuse("the file has labels, but no column with a direction");
  lines.note_open_end();
  notes.insert(notes.end(), lines.notes().begin(), lines.notes().end());
  return directions;
}

}  // namespace densesi
