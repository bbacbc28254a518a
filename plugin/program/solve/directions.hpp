// From the options to the directions of the effective masses. All of it is collective.
#pragma once

#include "modal/participation.hpp"
#include "modal/rigid_motion.hpp"
#include "program/support/loaded_pencil.hpp"

namespace densesi {

// On the first rank.
struct Geometry {
  std::optional<Mesh> mesh;  // from -coordinates
  Freedoms freedoms;         // from -dofs_per_node or the labels; empty if there are neither
};

Geometry requested_geometry(const LoadedPencil& pencil);

// Of -directions, or else of the rigid motions that -axes chooses. Without any such option, the files' own labels serve
// where masses are needed, and where they are welcome if the labels allow it.
Loads requested_loads(const LoadedPencil& pencil, const Geometry& geometry, bool needed, bool welcome);

}  // namespace densesi
