// How far a pencil may be wrong. Every level below which something counts as noise comes from here.
#pragma once

#include <optional>

#include "method/pencil/pair_error.hpp"

namespace densesi {

// A factor that is this close to its matrix has left nothing out.
inline constexpr Real kRoundingOfFactor = 32 * kEpsilon;

struct Noise {
  Real input_error = kEpsilon;           // of an entry, against the scale of its row and column
  std::optional<Real> rank_tolerance{};  // the user's, as a fraction of the largest diagonal entry of B
  bool heeded = true;                    // if not, pivoting goes on while it can, as in the paper
  Real printed_error = 0;                // takes the place of input_error if the entries cannot be solved as they are

  // These follow the pencil through its reduction.
  Index order = 0;
  bool swapped = false;  // the user's B has the place of A
  bool negated = false;  // both matrices are
  bool settled = false;  // what is noise in B has been projected out, so only rounding is left in it
  Index most_rank = std::numeric_limits<Index>::max();  // of a B that has been truncated
  Real slack = 0;  // the negative part that was let pass, in the matrix that has the place of B

  // If B's negative part showed more noise than all that: x^H A x and x^H B x for some vectors that are nothing else,
  // with a unit sum of |b_ii| |x_i|^2.
  using Samples = std::vector<std::pair<Real, Real>>;
  Samples samples{};

  Real shown() const {
    Real largest = 0;
    for (const auto& sample : samples) largest = std::max(largest, std::abs(sample.second));
    return largest;
  }

  // What such noise does to an eigenvalue, for a unit of that sum. A multiple of B that is added to A changes nothing.
  Real shown_error(Real value) const {
    Real largest = 0;
    for (const auto& [a, b] : samples) largest = std::max(largest, std::abs(a - value * b));
    return kErrorMargin * largest;
  }

  // The part of a sum of products that can be rounding error: at worst, and if the errors add up like a random walk.
  Real rounding() const { return kErrorMargin * static_cast<Real>(order + 4) * kEpsilon; }
  Real likely_rounding() const { return random_walk(kEpsilon); }

  // The same with the errors of the entries.
  Real level() const { return std::max(rounding(), random_walk(input_error)); }
  bool is_declared() const { return rank_tolerance > 0.0 || level() > rounding(); }

  bool may_be_printed() const { return printed_error > input_error; }
  Noise as_printed() const { return {printed_error, rank_tolerance, heeded}; }

  // Of the matrix that has the place of B.
  Noise of_mass() const {
    Noise noise = *this;
    if (settled) noise.input_error = kEpsilon;
    return noise;
  }
  bool decides_rank() const { return heeded && !rank_tolerance; }

  // The eigenvalues of B that may be projected out, against its diagonal.
  Real cut() const { return std::max(rank_tolerance.value_or(0), level() / kNormMargin); }

  // The negative part that printed digits explain, in a matrix that has this norm when its diagonal is 1.
  Real printed_slack(Real norm) const {
    constexpr Real kSixDigits = 5e-6;  // their rounding, which is excused even where nobody has told of it
    return std::max(2 * std::max(kSixDigits, printed_error) * std::clamp<Real>(norm, 1, static_cast<Real>(order)),
                    level());
  }

  // Whether the entries' errors can amount to this share of a matrix with a unit diagonal.
  bool is_plausible(Real share) const { return share <= printed_slack(static_cast<Real>(order)); }

  // Whether a matrix with a unit diagonal is definite beyond doubt, if its inverse has this trace.
  bool spares(Real trace) const {
    constexpr Real kMostCondition = 1e10;  // far from where rounding could decide the rank
    return trace < kMostCondition && kErrorMargin * trace * random_walk(input_error) < 1;
  }

 private:
  Real random_walk(Real error) const { return kErrorMargin * std::sqrt(static_cast<Real>(order)) * error; }
};

// Whether what was cut from B, with these extreme eigenvalues, had mass. Noise is as much negative as positive.
inline bool is_mass(Real lowest, Real highest, Real rounding) {
  return highest > std::max(-kErrorMargin * lowest, rounding);
}

}  // namespace densesi
