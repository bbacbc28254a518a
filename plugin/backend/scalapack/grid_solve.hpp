// A triangular solve with many right-hand sides, in wider panels than PxTRSM's and so nearer the speed of gemm.
#pragma once

#include "backend/scalapack/grid.hpp"
#include "base/blas.hpp"

namespace densesi {

// Whether solve_in_panels() takes these views, and pays: it sends the triangle to where x is.
bool suits_panels(const Grid& grid, const View& lower, const View& x);

// x = op(lower)^-1 x
void solve_in_panels(const Grid& grid, Op op, const View& lower, const View& x);

}  // namespace densesi
