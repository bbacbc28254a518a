#include "files/row_labels.hpp"

#include <map>
#include <regex>
#include <set>

#include "matrix/indices.hpp"

namespace densesi {
namespace {

using Labels = std::vector<std::string>;

// As x, UY, T3, rz or UR1 name one.
std::string number_of_dof(std::string_view cell) {
  static const std::regex named("(?:([utd])|(r|ur|rot))?([xyz123])");
  const std::string name = lower_case(cell.substr(0, 8));
  std::smatch parts;
  if (!std::regex_match(name, parts, named)) return plain_label(cell);
  const char axis = parts.str(3)[0];
  return text((is_digit(axis) ? axis - '0' : axis - 'x' + 1) + (parts[2].matched ? 3 : 0));
}

std::string label_of(const std::string& node, const std::string& dof) { return "node " + node + ", dof " + dof; }

Labels pairs_in(const NamedTable& table, Index nodes, Index dofs) {
  Labels pairs;
  for (Index i = table.top; i < table.grid.height(); ++i)
    pairs.push_back(label_of(plain_label(table.grid(i, nodes)), number_of_dof(table.grid(i, dofs))));
  return pairs;
}

// As 12.3, 12-3 or 12:uz.
Labels pairs_in(const Fields& cells) {
  Labels pairs;
  for (std::string_view cell : cells) {
    if (starts_with(cell, "'")) cell.remove_prefix(1);
    const std::size_t mark = std::min(cell.find_first_of(".,-:_/ ", 1), cell.size());
    pairs.push_back(
        label_of(plain_label(cell.substr(0, mark)), number_of_dof(cell.substr(std::min(mark + 1, cell.size())))));
  }
  return pairs;
}

template <class Cells>
Labels plain_labels(const Cells& cells) {
  Labels labels;
  for (const auto& cell : cells) labels.push_back(plain_label(cell));
  return labels;
}

// A column of motions repeats its few values, so it does not pass for labels.
bool are_mostly_among(const Labels& given, const Labels& known) {
  const std::set<std::string> all(known.begin(), known.end());
  std::set<std::string> found;
  std::copy_if(given.begin(), given.end(), std::inserter(found, found.end()),
               [&](const auto& label) { return all.count(label) > 0; });
  return found.size() > 1 && 2 * found.size() > std::min(given.size(), all.size());
}

// Without a header or the matrices' own labels to tell: several nodes, each with some of its six directions.
bool look_like_node_and_dof(const Labels& pairs) {
  static const std::regex pair(R"(node ([1-9]\d*), dof ([1-6]))");
  std::set<std::string> nodes, dofs;
  for (const std::string& label : pairs) {
    std::smatch parts;
    if (!std::regex_match(label, parts, pair)) return false;
    nodes.insert(parts[1]), dofs.insert(parts[2]);
  }
  return nodes.size() > 1 && nodes.size() < pairs.size() && dofs.size() < pairs.size() &&
         std::set(pairs.begin(), pairs.end()).size() == pairs.size();
}

// By its words, its name, or the lack of one where the others have theirs.
bool holds_labels(const NamedTable& table, Index j) {
  const auto names = {"row", "index", "dof", "label", "name"};
  return (table.grid.is_label(table.top, j) && table.grid.is_label(table.grid.height() - 1, j)) ||
         std::count(names.begin(), names.end(), table.names[j]) > 0 || j == table.column_of_nodes() ||
         (j == 0 && table.names[0].empty() && !table.names.back().empty());
}

void match_node_and_dof(const NamedTable& table, const Unknowns& unknowns, RowLabels& labels) {
  Labels known;
  for (const auto& [node, dof] : unknowns.dofs) known.push_back(label_of(text(node), text(dof)));
  Indices columns = named_node_and_dof(table);
  for (Index j = 0; j < 2 && j + 2 < table.grid.width && columns.empty(); ++j) {
    const Labels pairs = pairs_in(table, j, j + 1);
    if (are_mostly_among(pairs, known) || (j == 0 && !table.has_header() && look_like_node_and_dof(pairs)))
      columns = {j, j + 1};
  }
  Labels pairs = columns.empty() ? Labels() : pairs_in(table, columns[0], columns[1]);
  for (Index j = 0; j < 2 && j + 1 < table.grid.width && columns.empty(); ++j) {
    pairs = pairs_in(table.column(j));
    if (are_mostly_among(pairs, known) && (j == 0 || holds_labels(table, j))) columns = {j};
  }
  labels.columns.insert(labels.columns.end(), columns.begin(), columns.end());
  if (!columns.empty() && !known.empty()) labels.of_rows = pairs, labels.of_unknowns = known;
}

}  // namespace

Indices named_node_and_dof(const NamedTable& table) {
  const std::optional<Index> nodes = table.column_of_nodes(),
                             dofs = table.column_named(
                                 {"dof", "direction", "dir", "component", "comp", "degreeoffreedom"});
  return nodes && dofs ? Indices{*nodes, *dofs} : Indices();
}

RowLabels labels_in(const NamedTable& table, Index order, const Unknowns& unknowns) {
  RowLabels labels{indices_where(table.grid.width, [&](Index j) { return holds_labels(table, j); }), {}, {}};
  match_node_and_dof(table, unknowns, labels);
  const auto match = [&](Index j, const Labels& known) {
    if (labels.of_rows.empty() && !known.empty())
      labels.of_rows = plain_labels(table.column(j)), labels.of_unknowns = known;
  };
  const Labels known = plain_labels(unknowns.labels);
  for (Index j : labels.columns) {
    // The index of pandas or R tells where a row once stood, and names no unknown.
    const bool is_index = table.names[j] == "index" || (table.names[j].empty() && table.grid.is_number(table.top, j));
    const Labels given = plain_labels(table.column(j));
    if (is_index ? std::is_permutation(given.begin(), given.end(), known.begin(), known.end())
                 : are_mostly_among(given, known))
      match(j, known);
  }
  for (Index j : labels.columns) {
    if (table.grid.is_label(table.top, j) && named_node_and_dof(table).empty()) match(j, known);
  }
  if (const auto j = table.column_named({"row"})) {
    const Labels given = plain_labels(table.column(*j));
    const Index first = std::count(given.begin(), given.end(), "0") > 0 ? 0 : 1;
    Labels rows;
    for (Index i = 0; i < order; ++i) rows.push_back(text(first + i));
    if (are_mostly_among(given, rows)) match(*j, rows);
  }
  if (const auto j = table.column_of_nodes()) {
    Labels nodes;
    for (const auto& [node, dof] : unknowns.dofs) nodes.push_back(text(node));
    match(*j, nodes);
  }
  return labels;
}

Indices unknowns_of_rows(Lines& lines, const NamedTable& table, const RowLabels& labels) {
  const Index order = length(labels.of_unknowns);
  if (labels.of_rows == labels.of_unknowns) return range(order);
  std::map<std::string, Index> places;
  for (Index i = 0; i < order; ++i) {
    if (places.emplace(labels.of_unknowns[i], i).second) continue;
    fail(fault::kWrongInput, lines.path(), ": several unknowns of the matrices have the label ",
         excerpt(labels.of_unknowns[i]), ", and the rows are not in their order. Sort the table as the matrices are");
  }
  Indices unknowns, lines_of(order, 0);
  for (Index k = 0; k < length(labels.of_rows); ++k) {
    const std::string& label = labels.of_rows[k];
    lines.point_at(table.grid.rows[table.top + k].number);
    if (places.count(label) == 0) lines.refuse("the matrices have no unknown ", excerpt(label));
    unknowns.push_back(places[label]);
    const Index earlier = std::exchange(lines_of[unknowns.back()], lines.number());
    if (earlier > 0) lines.refuse(excerpt(label), " is repeated from line ", earlier);
  }
  const Index missing = std::find(lines_of.begin(), lines_of.end(), 0) - lines_of.begin();
  if (missing < order)
    fail(fault::kWrongInput, lines.path(), ": there is no row for the unknown ", excerpt(labels.of_unknowns[missing]));
  return unknowns;
}

}  // namespace densesi
