// What is known of the accuracy of one eigenpair.
#pragma once

#include "base/scalar.hpp"

namespace densesi {

// Half of the digits: what is left of a double by a step that squares it, such as a Gram matrix.
inline constexpr Real kRootEpsilon = 1e-8;

// By this factor an estimate of an error may fall short.
inline constexpr Real kErrorMargin = 4;

// By this factor a norm may fall short: a few Lanczos steps, or the diagonal, bound it from below.
inline constexpr Real kNormMargin = 2;

struct PairError {
  Real backward = 0;  // ||A v - lambda B v|| / ((||A|| + |lambda| ||B||) ||v||)

  // The same in the balanced units of the eigenvalue's own scale. It is measured against the pencil that was solved,
  // with B truncated and any asymmetry averaged out; excused is what those two add.
  Real balanced = 0, excused = 0;

  Real first_order = 0;  // a bound on what the balanced residual can change the eigenvalue by
  Real value = 0;        // the eigenvalue's own error, with that of the entries

  // What v^H A v and v^H B v would amount to if nothing in them cancelled.
  Real stiffness = 0, mass = 0;
  Real strained = 0, moved = 0;  // the same from the diagonals alone, without the norms of the matrices

  bool undetermined = false;  // the value cannot be placed among its neighbours
};

inline PairError worst_of(const std::vector<PairError>& errors) {
  PairError worst;
  for (const PairError& error : errors) {
    worst.backward = std::max(worst.backward, error.backward);
    worst.balanced = std::max(worst.balanced, error.balanced);
    worst.value = std::max(worst.value, error.value);
  }
  return worst;
}

inline bool has_a_digit(Real value, const PairError& error) { return std::abs(value) > kErrorMargin * error.value; }

// Of a pair with these errors in a simpler pencil. What was measured in the one before holds the truncation of B too.
inline Real balanced_after_lift(const PairError& simpler, Real measured) {
  constexpr Real kMostMagnified = 100;  // the norms are bounds from below, and what is excused is an estimate
  return std::max(simpler.balanced, measured - kMostMagnified * simpler.excused);
}

// Infinite where the arguments are not finite.
inline Real backward_error(Real residual, Real value, Real norm_a, Real norm_b, Real vector_length) {
  if (!(vector_length > 0 && std::isfinite(vector_length + residual))) return kInfinity;
  return residual == 0 ? 0 : residual / vector_length / (norm_a + std::abs(value) * norm_b);
}

// Rounding leaves no larger backward error than this in a solve with a good shift.
inline Real rounding_level(Index order) {
  constexpr Index kLeastOrder = 256;  // below it, the growth of the shift outweighs the length of the sums
  return static_cast<Real>(std::max(kLeastOrder, order)) * kEpsilon / 2;
}

// A pair with a larger balanced error has lost half of its digits, and does not converge.
inline constexpr Real kMostBalancedError = 1e-8;

// From the first-order bound, and the two sums above without the norms of their matrices.
inline Real value_error(Real first_order, Real input_error, Real stiffness, Real mass, Real value) {
  return kNormMargin * (first_order + input_error * stiffness + input_error * std::abs(value) * mass);
}

}  // namespace densesi
