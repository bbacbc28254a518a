// Modes on their mesh, in VTK's XML format for ParaView.
#pragma once

#include "modal/participation.hpp"
#include "modal/rigid_motion.hpp"

namespace densesi {

// Hands the file to write() in pieces. A node without unknowns rests.
void write_vtu(const Mesh& mesh, const Freedoms& freedoms, const std::vector<Shape>& modes, const Reals& eigenvalues,
               const std::function<void(const std::string&)>& write);

}  // namespace densesi
