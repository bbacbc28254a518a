// The size of each unknown, read from the pencil in a way that no change of units can fool.
//
// At a scale t of the eigenvalues, unknown i has the weight w_i = s_i + t |b_ii|. Its stiffness s_i is |a_ii|, or as
// much more as its couplings need so that |a_ij|^2 <= w_i w_j. In the units 1 / sqrt(w_i) the rows of |A| + t |B| are
// all of size 1, and (D A D, D B D) gives the same balanced pencil for every diagonal D.
#pragma once

#include <algorithm>
#include <functional>

#include "base/scalar.hpp"

namespace densesi {

// The square of a scale or a shift, and of its reciprocal, must stay in range.
inline constexpr Real kLargestScale = 1e100;

// Asks, for each unknown i, for the largest of(|a_ij|, x_i, y_j, z_j) in its row.
struct Reach {
  Reals x, y, z;

  static Real of(Real size, Real x, Real y, Real z) { return size * (x * y < size * z ? x * y : size * z); }
};

class Balance {
 public:
  Balance(Reals a_diagonal, Reals b_diagonal, std::function<Reals(const Reach&)> reach);

  // Of the ratios s_i / |b_ii|. Outside their range the weights keep their proportions.
  Real lowest() const { return lowest_; }
  Real typical() const { return typical_; }
  Real highest() const { return highest_; }
  Real clamp(Real value) const { return std::clamp(std::abs(value), lowest_, highest_); }

  const Reals& stiffnesses() const { return stiffness_; }
  const Reals& masses() const { return masses_; }
  Real heaviest() const { return *std::max_element(masses_.begin(), masses_.end()); }
  Reals weights(Real scale) const;
  Reals units(Real scale) const;
  Reals mass_units() const;  // in which every mass is 1

  // The units, or none if the given ones are nearly as good.
  Reals units_if_uneven(Real scale) const;

 private:
  // The least stiffness of the unknowns in a set that their couplings allow, if the others have the given one.
  Reals absorbed(const Reals& others, const std::function<bool(Index)>& in_set) const;

  // The same among the unknowns that have a measure, from their own sizes up.
  Reals shared(const Reals& own, const Reals& measures) const;

  void find_ratios(const Reals& stiffest);

  Reals stiffness_, masses_;
  std::function<Reals(const Reach&)> reach_;
  bool dominated_;  // no coupling exceeds what the diagonal allows, as in a semidefinite A
  Real lowest_ = 1, typical_ = 1, highest_ = 1;
};

}  // namespace densesi
