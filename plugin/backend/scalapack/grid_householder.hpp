// Reduction to real tridiagonal form on a process grid, and the way back.
//
// PxHETRD reads the matrix twice for each column, and PxUNMTR works in blocks too narrow for a fast gemm. PxHENTRD
// leaves out the ranks beyond a square grid, which are all but one of two or three.
#pragma once

#include "backend/lapack/householder.hpp"
#include "backend/scalapack/grid.hpp"

namespace densesi {

// a = Q T Q^H, from the lower triangle of a whole matrix. Leaves reflector k in column k, and gives T to every rank.
Tridiagonal tridiagonalize_on(const Grid& grid, const View& a);

// u = Q u
void apply_reflectors_on(const Grid& grid, const View& reflectors, const Scalars& tau, const View& u);

}  // namespace densesi
