#include "files/directions.hpp"

#include "files/grid.hpp"
#include "files/plain_text.hpp"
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

// The first of the rows of the unknowns. Above them may stand titles and a header, which pandas fills with 0, 1, 2.
Index top_of_directions(Lines& lines, CellGrid& grid, Index order) {
  const auto has_numbers = [&](Index i) {
    return !indices_where(grid.width, [&](Index j) { return grid.is_number(i, j); }).empty();
  };
  const auto is_heading = [&](Index i) {
    const Fields fields = fields_of(data_in(grid.rows[i].text));
    return !has_numbers(i) ||
           (i == 0 && fields[0] == "0" && counts_up(fields) && (fields.size() > 1 || grid(0, 0).empty()));
  };
  const Index filled = length(indices_where(grid.height(), has_numbers));
  if (filled >= order) grid.drop_blank_rows();
  const Index top = grid.height() - order;
  const bool fits = top >= 0 && length(indices_where(top, is_heading)) == top &&
                    (has_numbers(top) || !grid.is_label(top, grid.width - 1));
  if (!fits || filled == 0) refuse_height(lines, filled, order);
  return top;
}

// By its name, or by the lack of one where the others have theirs.
bool holds_labels(const CellGrid& grid, Index top, Index j) {
  const Index unnamed = top > 0 && length(grid.cells[top - 1]) == grid.width - 1 ? 1 : 0;  // as R writes a table
  const std::string name = lower_case(grid(top - 1, j - unnamed));
  const auto names = {"row", "index", "node", "dof", "label", "name"};
  return (grid.is_label(top, j) && grid.is_label(grid.height() - 1, j)) ||
         std::count(names.begin(), names.end(), name) > 0 ||
         (j == 0 && grid.width > 1 && name.empty() && !grid(top - 1, grid.width - 1 - unnamed).empty());
}

}  // namespace

std::vector<Scalars> parse_directions(const std::string& path, std::string bytes, Index order,
                                      const std::vector<std::string>& labels) {
  refuse_foreign_bytes(path, bytes);
  Lines lines(path, std::move(bytes));
  if (is_matrix_market(lines)) return directions_in_market(lines, order);
  const char separator = separator_of(lines);
  CellGrid grid = read_grid(lines, separator);
  for (const Row& row : grid.rows) {
    lines.point_at(row.number);
    if (std::count(row.text.begin(), row.text.end(), '"') % 2 != 0) lines.refuse("a quote is not closed in this line");
  }
  const Index top = top_of_directions(lines, grid, order);
  FieldReader reader(lines);
  std::vector<Scalars> directions;
  for (Index j = 0; j < grid.width; ++j) {
    std::vector<std::string> cells;
    for (Index i = 0; i < order; ++i) cells.emplace_back(grid(top + i, j));
    if (std::count(cells.begin(), cells.end(), "") == order) continue;
    if (holds_labels(grid, top, j)) {
      if (!are_in_other_order(cells, labels)) continue;
      fail(fault::kWrongInput, path, ": the labels are those of the matrices in another order. Sort the tables alike");
    }
    Scalars& direction = directions.emplace_back();
    for (Index i = top; i < grid.height(); ++i) {
      reader.accept(grid.rows[i], {grid(i, j)});
      if (j >= length(grid.cells[i]) && separator == 0)
        lines.refuse("this row has ", grid.cells[i].size(), " fields, and another has more");
      const std::complex<Real> value = grid(i, j).empty() ? 0 : lines.complex_value(grid(i, j));
      if (!kComplex && value.imag() != 0) lines.refuse("the direction is complex, and this build is real");
      direction.push_back(from_parts(value.real(), value.imag()));
    }
  }
  reader.require_clear_marks();
  if (directions.empty()) lines.refuse("the file has labels, but no column with a direction");
  return directions;
}

}  // namespace densesi
