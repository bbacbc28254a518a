// Whether a pair is as good as another shift could make it.
#pragma once

#include "method/pencil/noise.hpp"

namespace densesi {

// Above 1 if the eigenvalue has lost digits that its data determine, and that a user would read.
inline Real lack_of_digits(const PairError& error, Real value, const Noise& noise) {
  constexpr Real kEnoughDigits = 5e-10;  // the bound is mostly ten times the true error, or more
  constexpr Real kOffScale = 4;          // what the distance of a shift from the middle of a band adds
  const Real lack = error.balanced / std::max(kOffScale * rounding_level(noise.order), noise.input_error);
  const bool is_enough =
      error.balanced <= kMostBalancedError && error.first_order < lack * kEnoughDigits * std::abs(value);
  return is_enough ? error.first_order / std::abs(value) / kEnoughDigits : lack;
}

// Above 1 if either its digits or its backward error fall short.
inline Real shortfall(const PairError& error, Real value, const Noise& noise) {
  return std::max(lack_of_digits(error, value, noise), error.backward / rounding_level(noise.order));
}

}  // namespace densesi
