// How each unknown moves when the whole model does.
#pragma once

#include "files/mesh.hpp"
#include "files/unknowns.hpp"

namespace densesi {

inline constexpr Index kTranslations = 3, kRigidModes = 6;

// An unknown as a motion of a node.
struct Freedom {
  std::string node;
  Index axis;  // as in Unknowns
};
using Freedoms = std::vector<Freedom>;

// Empty if the files name no nodes.
Freedoms labelled_freedoms(const Unknowns& unknowns);

// Each node has so many unknowns in a row: three translations, and three rotations if there are six. Where the
// matrices name no nodes, they are those of the mesh, which may be null.
Freedoms counted_freedoms(Index order, Index each, const Unknowns& unknowns, const Mesh* mesh);

// Refuses a node that is not in the mesh, whose file has this name.
void require_places(const Freedoms& freedoms, const Mesh& mesh, const std::string& name);

// A unit translation along an axis, or a unit rotation about it through the point. Only that needs a mesh.
Scalars rigid_motion(const Freedoms& freedoms, Index axis, const Mesh* mesh, const Point& about);

}  // namespace densesi
