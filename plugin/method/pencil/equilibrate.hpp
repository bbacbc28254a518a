// Ruiz's symmetric scaling, in powers of two.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/scalar.hpp"

namespace densesi {

// Returns s such that the largest entry in each nonzero row of diag(s) M diag(s) is near 1. row_sizes(s) gives
// max over j of |m_ij| s_j. No 1 / s_i^2 exceeds M's largest entry by much, so an error that is small in the scaled
// matrix is small in M.
template <class RowSizes>
Reals equilibrate(Index order, const RowSizes& row_sizes) {
  constexpr int kMostSweeps = 12;  // each halves an exponent, and a double has 11 bits of it
  Reals scales(order, 1);
  bool settled = false;
  for (int sweep = 0; sweep < kMostSweeps && !settled; ++sweep) {
    const Reals sizes = row_sizes(scales);
    settled = true;
    for (Index i = 0; i < order; ++i) {
      if (sizes[i] == 0) continue;
      const int exponent = std::ilogb(sizes[i] * scales[i]) / 2;
      scales[i] = std::ldexp(scales[i], -exponent);
      settled = settled && exponent == 0;
    }
  }
  return scales;
}

}  // namespace densesi
