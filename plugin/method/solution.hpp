// What goes into a solve and what comes out, in the user's units.
#pragma once

#include <optional>

#include "matrix/matrix.hpp"

namespace densesi {

struct Settings {
  std::optional<Real> shift, scaled_shift;  // at most one of them
  Real growth_max = 500;
  bool refine = true;
  std::optional<Real> rank_tolerance;

  bool pinned() const { return shift || scaled_shift; }
};

struct Report {
  Real shift = kInfinity, scaled_shift = kInfinity;  // infinite if none was needed
  Real growth = 1;
  int attempts = 1;
  Index rank = 0;
  Real discarded = 0;
  Real norm_a = 0, norm_b = 0;
  Real asymmetry_a = 0, asymmetry_b = 0;
  std::optional<Index> finite;  // unknown if the solve stopped at the wanted pairs
  Index common_null = 0;
  Index condensed_order = 0;

  // The backward error that the input itself may cause.
  Real input_error() const { return 4 * discarded + 2 * (asymmetry_a + asymmetry_b); }
};

// The wanted pairs and perhaps more. The same on every rank.
class Solution {
 public:
  virtual ~Solution() = default;

  // Writes the chosen B-orthonormal vectors to a matrix of any layout, and returns their backward errors. Collective.
  virtual Reals deliver(const Indices& chosen, const View& destination) = 0;

  Reals values;
  Report report;
};

}  // namespace densesi
