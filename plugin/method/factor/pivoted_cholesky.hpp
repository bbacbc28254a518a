// Cholesky with diagonal pivoting. Unlike xPSTRF it keeps light masses, and runs on any layout.
#pragma once

#include "matrix/matrix.hpp"

namespace densesi {

// From one pivot to the next, a spectrum that decays smoothly falls by less than this.
inline constexpr Real kAbruptFall = 1e-3;

// Which pivots are dropped, beside those that a negative remainder shows to be the input's own error.
struct PivotLevels {
  Real cutoff = 0;      // any up to this size
  Real negligible = 0;  // any up to this fraction of its own diagonal entry
  Real noise = 0;       // the same, but only where the pivots fall to it abruptly
};

struct PivotedFactor {
  Matrix lower;  // row k belongs to unknown order[k]
  Indices order;
};

// Takes so many pivots at most.
PivotedFactor pivoted_cholesky(Matrix m, const Reals& diagonal, const PivotLevels& levels, Index most);

}  // namespace densesi
