#include "files/mesh.hpp"

#include <filesystem>

#include "files/bytes.hpp"
#include "files/formats.hpp"
#include "files/keywords.hpp"

namespace densesi {

void Mesh::add(const Lines& lines, Node node) {
  const auto [entry, is_new] = indices_.emplace(node.name, length(nodes_));
  if (is_new) return nodes_.push_back(std::move(node));
  if (nodes_[entry->second].place != node.place) lines.refuse("the node ", excerpt(node.name), " has two places");
}

std::optional<Index> Mesh::find(const std::string& name) const {
  const auto found = indices_.find(name);
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

Mesh read_mesh(const std::string& path) {
  std::string bytes = read_bytes(path);
  refuse_foreign_bytes(name_of_input(path), bytes);
  Lines lines(name_of_input(path), std::move(bytes));
  auto* read = read_node_table;
  while (const auto line = lines.next_filled()) {
    const std::optional<Keyword> keyword = keyword_in(*line);
    const std::string lower = lower_case(*line);
    const Fields fields = split(lower, " \t,*");
    if (keyword && (keyword->name == "node" || keyword->name == "include")) read = read_deck;
    if (fields.size() > 1 && !keyword &&
        (fields[0] == "grid" ? is_digit(fields[1][0]) : fields[0] == "include" && fields[1][0] == '\''))
      read = read_grid_cards;
    if (read != read_node_table) break;
  }
  Mesh mesh;
  read(lines, mesh);
  if (mesh.nodes().empty())
    lines.refuse("the file has no node. Give a table of node, x, y, z, or a deck with *NODE or GRID");
  mesh.notes.insert(mesh.notes.end(), lines.notes().begin(), lines.notes().end());
  return mesh;
}

void read_included(const Lines& lines, const std::string& name, int depth, const std::function<void(Lines&)>& read) {
  constexpr int kDeepest = 10;
  if (depth >= kDeepest) lines.refuse("the files include one another more than ", kDeepest, " deep");
  const std::string path = std::filesystem::path(lines.path()).parent_path() / name;
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    lines.refuse("there is no file ", excerpt(name), " to include");
  Lines included(path, read_bytes(path));
  read(included);
}

}  // namespace densesi
