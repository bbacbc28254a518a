#include "files/named_table.hpp"

#include <regex>

#include "matrix/indices.hpp"

namespace densesi {
namespace {

constexpr std::size_t kLongestName = 60;

std::string plain_name(std::string_view cell) {
  static const std::regex unit(R"([\[(/].*)"), marks("[^a-z0-9]"), ending("(...+?)(id|no|nr|num|number|label|name|s)");
  const std::string name =
      std::regex_replace(std::regex_replace(lower_case(cell.substr(0, kLongestName)), unit, ""), marks, "");
  std::smatch parts;
  return std::regex_match(name, parts, ending) ? parts.str(1) : name.empty() && !cell.empty() ? "?" : name;
}

Index first_with_numbers(const NamedTable& table) {
  Index first = 0;
  while (first < table.grid.height() && !table.has_numbers(first)) ++first;
  return first;
}

}  // namespace

NamedTable::NamedTable(Lines& lines) : separator(separator_of(lines)), grid(read_grid(lines, separator)) {
  for (const Row& row : grid.rows) {
    lines.point_at(row.number);
    if (std::count(row.text.begin(), row.text.end(), '"') % 2 != 0) lines.refuse("a quote is not closed in this line");
  }
  begin_at(first_with_numbers(*this));
}

void NamedTable::drop_blank_rows() {
  grid.drop_blank_rows();
  begin_at(first_with_numbers(*this));
}

// A title does not reach the last column, and units come after the names.
void NamedTable::begin_at(Index row) {
  top = row;
  Index width = 0;
  for (Index i = top; i < grid.height(); ++i) width = std::max(width, length(grid.cells[i]));
  if (separator == 0) grid.width = width;  // blanks split a title too
  std::vector<std::string> best(grid.width);
  bool found = false;
  for (Index i = 0; i < top; ++i) {
    const Index unnamed = grid.width - length(grid.cells[i]);  // R leaves out the name of its first column
    if (unnamed < 0 || unnamed > 1 || grid.cells[i].empty() ||
        (unnamed == 1 && grid.width > 2 && grid.cells[i].size() == 1))
      continue;
    names.assign(grid.width, "");
    for (Index j = unnamed; j < grid.width; ++j) names[j] = plain_name(grid(i, j - unnamed));
    const Index filled = grid.width - std::count(names.begin(), names.end(), "");
    const bool telling =
        filled > 1 && (column_of_nodes() || column_named({"row", "index", "dof", "label", "name", "x"}));
    if (telling || (!found && !names.back().empty())) best = names, found = true;
  }
  names = best;
}

void NamedTable::skip_units(const Indices& columns) {
  const auto is_of_units = [&](Index j) { return !grid.is_number(top, j); };
  while (top < grid.height() && std::all_of(columns.begin(), columns.end(), is_of_units)) ++top;
}

// A header may number its other columns.
bool NamedTable::has_numbers(Index row) const {
  const auto names_labels = [](std::string_view cell) {
    return lower_case(cell) == "node" || lower_case(cell) == "dof";
  };
  if (row < grid.height() && std::any_of(grid.cells[row].begin(), grid.cells[row].end(), names_labels)) return false;
  return !indices_where(grid.width, [&](Index j) { return grid.is_number(row, j); }).empty();
}

bool NamedTable::has_header() const { return std::count(names.begin(), names.end(), "") < length(names); }

std::optional<Index> NamedTable::column_named(std::initializer_list<std::string_view> choices) const {
  for (std::string_view choice : choices) {
    const auto found = std::find(names.begin(), names.end(), choice);
    if (found != names.end()) return found - names.begin();
  }
  return std::nullopt;
}

std::optional<Index> NamedTable::column_of_nodes() const {
  return column_named({"node", "grid", "gridpoint", "point", "joint", "nid", "id"});
}

Fields NamedTable::column(Index j) const {
  Fields cells;
  for (Index i = top; i < grid.height(); ++i) cells.push_back(grid(i, j));
  return cells;
}

std::string plain_label(std::string_view cell) {
  constexpr Real kLargestWhole = 1e15;
  if (starts_with(cell, "'")) cell.remove_prefix(1);
  const std::optional<Real> number = parse_real(cell);
  const bool whole = number && *number == std::floor(*number) && std::abs(*number) < kLargestWhole;
  return whole ? text(static_cast<Index>(*number)) : std::string(cell);
}

}  // namespace densesi
