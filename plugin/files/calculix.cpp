#include "files/calculix.hpp"

#include <set>

#include "files/bytes.hpp"
#include "files/fields.hpp"
#include "files/mesh.hpp"
#include "files/paths.hpp"

namespace densesi {

namespace {

// Empty if the path is no matrix of CalculiX's, or if there is no such file.
std::string file_beside(const std::string& path, const char* extension) {
  const std::string own = extension_of(path);
  if (own != ".sti" && own != ".mas") return "";
  const std::string beside = path.substr(0, lower_case(path).rfind(own)) + extension;
  std::error_code ignored;
  return std::filesystem::is_regular_file(beside, ignored) ? beside : "";
}

std::vector<NodeAndDof> read_dofs(const std::string& beside, Index order, std::vector<std::string>& notes) {
  std::vector<NodeAndDof> dofs;
  try {
    Lines lines(beside, read_bytes(beside));
    while (const auto row = lines.next_row()) {
      const Fields parts = split(row->text, ".");
      if (parts.size() != 2) lines.refuse("expected 'node.direction' but found ", excerpt(row->text));
      dofs.emplace_back(lines.integer(parts[0]), lines.integer(parts[1]));
    }
    if (length(dofs) != order) lines.refuse("it names ", dofs.size(), " unknowns, and the matrices have ", order);
  } catch (const Failure& failure) {
    notes.push_back(text(failure.what(), ", so it is not used"));
    return {};
  }
  notes.push_back(beside + ": the unknowns take their nodes and directions from it");
  return dofs;
}

std::optional<Mesh> deck_at(const std::string& path) {
  if (path.empty()) return std::nullopt;
  try {
    Lines lines(path, read_bytes(path));
    Mesh mesh;
    read_deck(lines, mesh);
    return mesh.nodes().empty() ? std::nullopt : std::optional(std::move(mesh));
  } catch (const Failure&) {
    return std::nullopt;
  }
}

// CalculiX numbers nodes of its own after those of the deck. Their unknowns are the inner modes of elements, or the
// rotations of joints, so they rest in a translation.
void tell_added_nodes(const std::string& path, const Mesh& deck, Unknowns& unknowns) {
  std::set<Index> added;
  for (Index i = 0; i < length(unknowns.dofs); ++i) {
    const auto [node, dof] = unknowns.dofs[i];
    if (std::count(deck.rotation_nodes.begin(), deck.rotation_nodes.end(), node) > 0) unknowns.axes[i] = dof + 3;
    if (!deck.find(text(node))) added.insert(node), unknowns.axes[i] = 0;
  }
  if (added.empty()) return;
  const auto is_later = [&](const Node& node) { return std::stoll(node.name) > *added.begin(); };
  if (std::any_of(deck.nodes().begin(), deck.nodes().end(), is_later))
    unknowns.doubt = text(path, " has no node ", *added.begin(), ", so it is not the deck of these matrices");
  if (deck.has_body_without_node) unknowns.doubt = path + " has a *RIGID BODY without a REF NODE";
  if (length(added) > 3 * deck.incompatible_bricks && unknowns.rotation_doubt.empty())
    unknowns.rotation_doubt = text("CalculiX has added the node ", *added.rbegin(), ", which may stand for a rotation");
  unknowns.remark = text(
      "the ", added.size(), " nodes that CalculiX has added to those of ", path,
      " do not move in a rigid motion. Its own table of effective masses moves them too, and so may show more mass");
}

}  // namespace

Unknowns calculix_unknowns(const std::string& path, Index order, std::vector<std::string>& notes) {
  const std::string labels = file_beside(path, ".dof"), deck_path = file_beside(path, ".inp");
  if (labels.empty()) return {};
  Unknowns unknowns = unknowns_at(read_dofs(labels, order, notes));
  const std::vector<NodeAndDof>& dofs = unknowns.dofs;
  if (dofs.empty()) return {};
  unknowns.has_global_axes = true;  // it turns *TRANSFORM into equations
  const bool is_expanded = std::set(dofs.begin(), dofs.end()).size() < dofs.size();
  if (is_expanded) {
    unknowns.rotation_doubt =
        labels +
        " repeats its labels: CalculiX expands shells and beams into solids, and does not say where their nodes lie";
  }
  const char* way_out =
      "only the deck tells which nodes CalculiX has added for the inner modes of elements such as S4, B31 and C3D8I";
  if (const std::optional<Mesh> deck = deck_at(deck_path)) {
    tell_added_nodes(deck_path, *deck, unknowns);
  } else if (is_expanded && std::count(dofs.begin(), dofs.end(), *std::max_element(dofs.begin(), dofs.end())) == 1) {
    unknowns.doubt = text("there is no readable .inp file beside ", labels, ", and ", way_out);
  } else {
    unknowns.remark = text("there is no readable .inp file beside ", labels, ", and ", way_out,
                           ". With those, the masses are too large");
  }
  return unknowns;
}

void note_calculix_mass(const std::string& path, std::vector<std::string>& notes) {
  const std::string mass = extension_of(path) == ".sti" ? file_beside(path, ".mas") : "";
  if (!mass.empty())
    notes.push_back(
        text(mass, " lies beside ", path, ", but is not given, so B is the identity. For the modes, add -f2 ", mass));
}

}  // namespace densesi
