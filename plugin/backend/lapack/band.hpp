// The second stage of a two-stage reduction: from a band to tridiagonal form, by chasing bulges.
#pragma once

#include "backend/lapack/householder.hpp"

namespace densesi {

// Diagonals under the main one. A wider band speeds up the first stage and the way back, and slows the chase.
inline constexpr Index kBand = 32;

// Reads the band of a's lower triangle, and leaves the reflectors above the diagonal. The result has no tau.
Tridiagonal tridiagonalize_band(Block<Scalar> a);

// Those reflectors, in the order in which they turn eigenvectors of the result into those of the band.
std::vector<Reflector> reflectors_of_band(Block<Scalar> a);

}  // namespace densesi
