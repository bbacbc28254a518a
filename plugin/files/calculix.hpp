// The files that CalculiX writes beside job.sti.
#pragma once

#include "files/unknowns.hpp"

namespace densesi {

// Beside job.sti, CalculiX writes job.dof with "node.direction" for each row. Empty unless there is one that fits.
Unknowns calculix_unknowns(const std::string& path, Index order, std::vector<std::string>& notes);

// For a job.sti that is given alone.
void note_calculix_mass(const std::string& path, std::vector<std::string>& notes);

}  // namespace densesi
