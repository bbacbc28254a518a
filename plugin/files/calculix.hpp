// The files that CalculiX writes beside job.sti.
#pragma once

#include "files/unknowns.hpp"

namespace densesi {

// Beside job.sti, CalculiX writes job.dof with "node.direction" for each row. Empty unless there is one that fits.
std::vector<NodeAndDof> calculix_dofs(const std::string& path, Index order, std::vector<std::string>& notes);

}  // namespace densesi
