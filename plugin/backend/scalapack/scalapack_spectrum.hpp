// Reduction, divide and conquer, and back-transformation on a process grid, for the chosen vectors only.
#pragma once

#include "backend/backend.hpp"
#include "backend/scalapack/grid.hpp"

namespace densesi {

std::unique_ptr<Spectrum> make_scalapack_spectrum(std::shared_ptr<const Grid> grid, Matrix w);

}  // namespace densesi
