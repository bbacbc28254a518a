// Which eigenvalues the user wants, so that the others' vectors need not be computed.
#pragma once

#include <algorithm>
#include <optional>

#include "base/scalar.hpp"

namespace densesi {

// A shift that the user chose, or the paper's.
struct Pin {
  Real shift;
  Real as_given;  // for messages
};

struct Wanted {
  enum Kind { kAll, kNearest, kSmallest, kLargest, kLargestMagnitude, kInterval, kInfinite };

  Kind kind = kAll;
  Index count = 0;  // but for kAll and kInterval
  Real target = 0;
  Real lower = -kInfinity, upper = kInfinity;
  Index first = 0;  // of the smallest, the place of the first one that matters
  Reals seams{};    // where the user divides the spectrum, so that a value must lie on the same side in every solve
  Real overflow = kInfinity;  // an eigenvalue of this magnitude counts as infinite
  std::optional<Pin> pin{};
  std::optional<Real> pole{};  // the values at hand are mu, and it is pole + 1 / mu that the above speaks of
  bool massless = false;       // a basis of the null space of B too
  bool values_only = false;    // where the pencil is plain, only a sample of the vectors is computed, to check it

  bool is_finite(Real value) const { return std::abs(value) < overflow; }
  Index count_finite(const Reals& values) const {
    return std::count_if(values.begin(), values.end(), [&](Real value) { return is_finite(value); });
  }

  bool is_few_of(Index all) const {
    constexpr Index kParts = 4;  // a shift among a quarter of the eigenvalues is near to all of them
    constexpr Index kCheapToTry = 16;
    return count < all && count <= std::max(all / kParts, kCheapToTry);
  }

  // -1 or +1 if a few at the lower or the upper end are wanted, and else 0.
  Real side_of_end(Index all) const { return !is_few_of(all) ? 0 : kind == kSmallest ? -1 : kind == kLargest ? 1 : 0; }

  // Of so many eigenvalues; 1 if there is no telling.
  Real share_of(Index all) const {
    if (values_only) return 0;
    return count > 0 && kind != kAll && kind != kInterval ? static_cast<Real>(count) / static_cast<Real>(all) : 1;
  }
};

// Eigenvalues that are not yet resolved lie in (-infinity, below] or in [above, infinity).
struct Unresolved {
  std::optional<Real> below, above;
};

// The wanted ones among values, with all that rounding at this shift may have confused with them. Nothing if one of
// the unresolved ones might be wanted.
std::optional<Indices> choose(const Wanted& wanted, const Reals& values, Real shift, const Unresolved& unresolved = {});

// Leaves in chosen those that need their vectors, and returns the values of the others.
Reals keep_sample(const Wanted& wanted, const Reals& values, Real shift, Indices& chosen);

struct Range {
  Real from, to;
};

// Where no eigenvalue may be missing from these, if they are the wanted ones. The ends keep clear of their errors.
std::vector<Range> covered_ranges(const Wanted& wanted, const Reals& values, const Reals& errors);

// Below this fraction of the shift, sigma + 1 / theta has lost four digits.
inline constexpr Real kShortOfDigits = 1e-4;

// An eigenvalue below this fraction of the shift has lost so many digits that its vector is mixed with its like.
inline constexpr Real kBlurred = 1e-7;

}  // namespace densesi
