// A table of node, x, y, z.

#include "files/mesh.hpp"
#include "files/named_table.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

struct NodeColumns {
  std::optional<Index> node;
  Indices coordinates;
};

// As X, x1, "X Location" or COOR1.
std::optional<Index> column_of_axis(const NamedTable& table, int axis) {
  const std::string letter(1, static_cast<char>('x' + axis)), number = text(axis + 1);
  return table.column_named({letter, "x" + number, "coor" + number, "coord" + number, letter + "coord",
                             letter + "coordinate", letter + "location", "coord" + letter, "pos" + letter, letter + "m",
                             letter + "mm"});
}

NodeColumns node_columns_of(const Lines& lines, const NamedTable& table) {
  NodeColumns columns{table.column_of_nodes(), {}};
  if (!columns.node) columns.node = table.column_named({"label", "name", "n", "no", "nr", "number"});
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<Index> column = column_of_axis(table, axis);
    if (column && length(columns.coordinates) == axis) columns.coordinates.push_back(*column);
  }
  const Indices filled = indices_where(
      table.grid.width, [&](Index j) { return !table.grid(table.top, j).empty() || !table.names[j].empty(); });
  const Indices others =
      pick(filled, indices_where(length(filled), [&](Index k) {
             return filled[k] != columns.node &&
                    std::count(columns.coordinates.begin(), columns.coordinates.end(), filled[k]) == 0;
           }));
  if (columns.coordinates.empty() && filled.size() == 4 && columns.node.value_or(filled[0]) == filled[0] &&
      !column_of_axis(table, 1) && !column_of_axis(table, 2))
    return {filled[0], {filled.begin() + 1, filled.end()}};
  if (!columns.node && others.size() == 1 && others[0] == 0) return {0, columns.coordinates};
  if (columns.node && (columns.coordinates.size() == 3 || (!columns.coordinates.empty() && others.empty())))
    return columns;
  lines.refuse("the columns are not clear. Give four, or name them in a header node,x,y,z");
}

}  // namespace

void read_node_table(Lines& lines, Mesh& mesh) {
  NamedTable table(lines);
  table.drop_blank_rows();
  if (table.top == table.grid.height()) return;
  lines.point_at(table.grid.rows[table.top].number);
  const NodeColumns columns = node_columns_of(lines, table);
  const Index names = columns.node.value_or(0);
  FieldReader reader(lines);
  for (Index i = table.top; i < table.grid.height(); ++i) {
    lines.point_at(table.grid.rows[i].number);
    const Fields& cells = table.grid.cells[i];
    if (table.separator == 0 && cells.size() != table.grid.cells[table.top].size())
      lines.refuse("this row has ", cells.size(), " fields, and the first has ", table.grid.cells[table.top].size());
    Node node{plain_label(table.grid(i, names))};
    if (node.name.empty()) lines.refuse("this row names no node");
    if (is_digit(node.name.back()) && parse_real(node.name)) lines.integer(node.name);
    for (Index axis = 0; axis < length(columns.coordinates); ++axis) {
      const std::string_view cell = table.grid(i, columns.coordinates[axis]);
      if (cell.empty()) lines.refuse("the node ", excerpt(node.name), " has no ", "xyz"[axis]);
      reader.accept(table.grid.rows[i], {cell});
      node.place[axis] = lines.value(cell);
    }
    mesh.add(lines, std::move(node));
  }
  reader.require_clear_marks();
  lines.note_open_end();
}

}  // namespace densesi
