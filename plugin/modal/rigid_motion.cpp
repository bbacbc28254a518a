#include "modal/rigid_motion.hpp"

namespace densesi {
namespace {

// Numbers in their order, as programs number the unknowns; other names as they are listed.
std::vector<std::string> nodes_in_order(const Mesh& mesh) {
  std::vector<std::string> names;
  for (const Node& node : mesh.nodes()) names.push_back(node.name);
  if (std::all_of(names.begin(), names.end(), parse_real))
    std::sort(names.begin(), names.end(), [](const auto& a, const auto& b) { return parse_real(a) < parse_real(b); });
  return names;
}

}  // namespace

Freedoms labelled_freedoms(const Unknowns& unknowns) {
  Freedoms freedoms;
  for (Index i = 0; i < length(unknowns.dofs); ++i)
    freedoms.push_back({text(unknowns.dofs[i].first), unknowns.axes[i]});
  return freedoms;
}

Freedoms counted_freedoms(Index order, Index each, const Unknowns& unknowns, const Mesh* mesh) {
  Freedoms freedoms = labelled_freedoms(unknowns);
  if (freedoms.empty()) {
    const std::vector<std::string> names =
        mesh != nullptr ? nodes_in_order(*mesh) : std::vector<std::string>(order / each);
    if (length(names) != order / each) {
      fail(fault::kWrongInput, "the matrices have ", order / each, " nodes of ", each,
           " unknowns, but there are coordinates for ", names.size(), ". List just the nodes that are in the matrices");
    }
    for (Index i = 0; i < order; ++i) freedoms.push_back({names[i / each], 1});
  }
  for (Index i = 0; i < order; ++i) {
    const bool is_added = unknowns.has_global_axes && freedoms[i].axis == 0;
    freedoms[i].axis = !is_added && (i % each < kTranslations || each == kRigidModes) ? i % each + 1 : 0;
  }
  return freedoms;
}

void require_places(const Freedoms& freedoms, const Mesh& mesh, const std::string& name) {
  for (const auto& [node, axis] : freedoms) {
    if (axis != 0 && !mesh.find(node))
      fail(fault::kWrongInput, name, ": the node ", node, " has unknowns in the matrices, but no place in this file");
  }
}

Scalars rigid_motion(const Freedoms& freedoms, Index axis, const Mesh* mesh, const Point& about) {
  const Point unit = kGlobalAxes[(axis - 1) % kTranslations];
  const bool turns = axis > kTranslations;
  const Node anywhere{};
  Scalars motion;
  for (const Freedom& freedom : freedoms) {
    const Node& node =
        mesh != nullptr && freedom.axis != 0 ? mesh->nodes()[mesh->find(freedom.node).value_or(0)] : anywhere;
    const Point displacement = turns ? cross(unit, node.place - about) : unit, rotation = turns ? unit : Point{};
    motion.emplace_back(freedom.axis == 0 ? 0
                                          : dot(node.axes[(freedom.axis - 1) % kTranslations],
                                                freedom.axis > kTranslations ? rotation : displacement));
  }
  return motion;
}

}  // namespace densesi
