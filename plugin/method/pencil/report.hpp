// What steers a solve, and what it found beside the pairs.
#pragma once

#include <optional>

#include "method/pencil/pair_error.hpp"

namespace densesi {

// A pinned shift with more growth may cost five digits.
inline constexpr Real kDefaultGrowthMax = 500;

// The scaled shift of the paper, which lies below the spectrum of a semidefinite A with a growth near 1.
inline constexpr Real kPapersShift = -2;

// The threshold that most programs of quantum chemistry put on an overlap.
inline constexpr Real kUsualOverlapTolerance = 1e-6;

struct Settings {
  std::optional<Real> shift, scaled_shift;  // at most one of them
  std::optional<Real> growth_max;
  bool refine = true;
  std::optional<Real> rank_tolerance, overlap_tolerance;
  Real input_error = kEpsilon;
  Real printed_error = 0;           // takes the place of input_error if the entries cannot be solved as they are
  Real tolerance = 1e-8;            // of the backward errors; the default is SLEPc's
  std::optional<bool> check_count;  // by default, where something was judged to be noise or infinite

  bool pinned() const { return shift || scaled_shift; }
};

// The exact step that made B positive semidefinite. kSwapped solves (B, A - pole B) for 1 / (lambda - pole).
enum class Turn { kNone, kNegated, kSwapped };

// The number of eigenvalues, held against the inertia of A - s B.
struct Count {
  enum Verdict { kUnchecked, kConfirmed, kRefuted };

  Verdict verdict = kUnchecked;
  Real from = 0, to = 0;  // the range in which it was refuted
  Index found = 0, by_inertia = 0;
};

struct Report {
  Turn turn = Turn::kNone;
  Real pole = 0;
  bool sign_in_doubt = false;  // B was taken to be indefinite, but in the units given that looks like noise
  Index supports = 0;          // imposed on rows alone
  Index constraints = 0;       // rows of zeros in an indefinite B, which were eliminated
  Real shift = kInfinity, scaled_shift = kInfinity;  // infinite if none was needed
  Real growth = 1;
  int attempts = 1;
  Index rank = 0;
  Real discarded = 0;           // of the matrix that was factored as B
  Real excused = 0;             // the backward error that the input itself, and what was cut from it, may cause
  Real input_error = kEpsilon;  // that the solve took the entries to have
  Index projected = 0;          // directions that were noise in both matrices, and count as shared null space
  Real noise_level = 0;         // up to which they were projected out
  bool cuts_mass = false;       // what was cut from B was not all noise
  Index cut = 0;                // directions with mass that an option took out of B, or of both
  Real norm_a = 0, norm_b = 0;
  Real asymmetry_a = 0, asymmetry_b = 0;
  std::optional<Index> finite;  // unknown if the solve stopped at the wanted pairs
  Index skipped = 0;            // the place of a value in the whole spectrum exceeds that among those found by this
  Index defective = 0;          // further copies of an eigenvalue, which have no eigenvector
  Index common_null = 0;
  Index condensed_order = 0;
  Index parts = 1;            // that were solved apart
  bool turns_differ = false;  // among them
  Count count;

  Index infinite(Index order) const { return order - *finite - defective - common_null; }
};

// A pair with this backward error converges whatever the tolerance: rounding and the input allow no better.
inline Real attainable_error(Index order, Real excused = 0) {
  constexpr Real kStabilityFactor = 8;  // with the shift as well as with the estimate
  return kStabilityFactor * rounding_level(order) + excused;
}

// With a larger balanced error no pair converges, whatever its backward error.
inline bool has_digits(const PairError& error, const Report& report, const Settings& settings) {
  return error.balanced <= std::max({settings.tolerance, kMostBalancedError, report.input_error});
}

// The paper's algorithm returns every pair that it finds.
inline bool passes_its_checks(const PairError& error, Index order, const Report& report, const Settings& settings) {
  return !settings.refine || (has_digits(error, report, settings) &&
                              error.backward <= std::max(settings.tolerance, attainable_error(order, report.excused)));
}

}  // namespace densesi
