// Seeded random matrices to time solvers on, as dense Mats on all ranks.
#pragma once

#include "program/support/mats.hpp"

namespace densesi {

// Columns of H beyond its rows. 200 give H H^H a condition number of about 5e3 at n = 3700, and none give about n^2.
inline constexpr Index kSpareColumns = 200;

// A and B are each H H^H, for a Gaussian H of n x (n + spare).
MatPair random_definite(Index n, Index spare = kSpareColumns);

// A is G + G^H instead, for a square Gaussian G.
MatPair random_indefinite(Index n, Index spare = kSpareColumns);

}  // namespace densesi
