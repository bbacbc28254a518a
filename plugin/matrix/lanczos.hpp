// Estimates of extreme eigenvalues, and so of 2-norms, from a few products.
#pragma once

#include <functional>

#include "base/scalar.hpp"

namespace densesi {

// Both lie inside the spectrum; the one of larger magnitude is usually within a few percent of its end.
struct Extremes {
  Real lowest = 0;
  Real highest = 0;

  Real norm() const { return std::max(std::abs(lowest), std::abs(highest)); }
};

Real length_of(const Scalars& x);
Scalar inner_product(const Scalars& x, const Scalars& y);
void add_multiple(Scalars& y, Scalar factor, const Scalars& x);

// Removes from x its component along a unit vector, and returns that.
Scalar project_out(const Scalars& unit, Scalars& x);

// The iteration ends once a step raises the norm by less than a factor.
struct Effort {
  int fewest_steps;
  Real settled;
  int most_steps = 30;  // the extremes have long settled to a percent
};
inline constexpr Effort kRough{3, 1.15}, kFair{5, 1.02}, kThorough{20, 1.002};
inline constexpr Effort kThreeDigits{60, 1.000001, 300};

Extremes estimate_extremes(Index order, const std::function<Scalars(const Scalars&)>& hermitian, Effort effort = kFair);

}  // namespace densesi
