#include "method/transform/far_modes.hpp"

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "method/measure/shortfall.hpp"
#include "method/transform/levels.hpp"

namespace densesi {
namespace {

// The square of a larger one would show in the eigenvalue and in the norm of the vector.
constexpr Real kLargestTrace = 1e-5;

bool does_no_harm(const PairError& after, const PairError& before) {
  constexpr Real kScatter = 1.5, kHarmless = 8 * kEpsilon;  // of two estimates of one error; and as good as none
  return after.backward <= std::max(kScatter * before.backward, kHarmless) &&
         after.balanced <= std::max(kScatter * before.balanced, kHarmless);
}

// Enough where the vector is good: the quotient's error is the square of the vector's.
void take_rayleigh_quotients(const Pencil& pencil, const ErrorEstimator& estimator, const Indices& group,
                             Pairs& pairs) {
  if (group.empty()) return;
  const Matrix v = take_columns(pairs.vectors, group);
  const Reals quotients = pencil.a.quadratic_forms(v);
  const std::vector<PairError> errors = estimator.measure(quotients, v);
  for (Index j = 0; j < length(group); ++j) {
    if (!does_no_harm(errors[j], pairs.errors[group[j]])) continue;
    pairs.values[group[j]] = quotients[j];
    pairs.errors[group[j]] = errors[j];
  }
}

// The traces of the other modes in v are its residual; that of a penalty spring's would even outweigh a low eigenvalue
// in v^H A v. Returns the angles that turn v away from them. One that rounding at this shift cannot explain is noise.
Matrix angles_to_others(const Pencil& pencil, const Pairs& pairs, const Indices& group, Real shift, const View& v) {
  constexpr Real kExplained = 64 * kEpsilon;  // of an entry of W, against its norm
  std::vector<char> inside(pairs.values.size(), 0);
  for (Index j : group) inside[j] = 1;
  Matrix angles = pencil.backend.product(Op::kAdjoint, pairs.vectors, pencil.a.times(v));
  for_entries(angles, [&](Scalar& angle, Index i, Index j) {
    const Real other = pairs.values[i], gap = other - pairs.values[group[j]];
    const Real limit = std::min(kLargestAngle * std::abs(gap), kExplained * std::max(std::abs(other), std::abs(shift)));
    angle = inside[i] == 0 && magnitude(angle) < limit ? angle / gap : 0;
  });
  return angles;
}

// Vectors that are mixed with each other still span the right space. Returns whether the result was kept.
bool apply_rayleigh_ritz(const Pencil& pencil, const ErrorEstimator& estimator, const Indices& group, Real shift,
                         Pairs& pairs) {
  const Backend& backend = pencil.backend;
  const Matrix start = take_columns(pairs.vectors, group), v = copy_of(start);
  const bool alone = length(group) == length(pairs.values);
  const Matrix angles = alone ? Matrix() : angles_to_others(pencil, pairs, group, shift, v);
  if (!alone) backend.multiply(-1, Op::kPlain, pairs.vectors, Op::kPlain, angles, 1, v);
  const Reals values = diagonalise(backend, backend.product(Op::kAdjoint, v, pencil.a.times(v)), {v});
  const std::vector<PairError> errors = estimator.measure(values, v);
  if (!does_no_harm(worst_of(errors), worst_of(pick(pairs.errors, group)))) return false;
  if (!alone) backend.multiply(1, Op::kPlain, start, Op::kAdjoint, angles, 1, pairs.vectors);
  put_columns(pairs.vectors, group, v);
  for (Index j = 0; j < length(group); ++j) {
    pairs.values[group[j]] = values[j];
    pairs.errors[group[j]] = errors[j];
  }
  return true;
}

void refine_low_modes(const Pencil& pencil, const ErrorEstimator& estimator, Real shift, Pairs& pairs) {
  constexpr Real kWithNeighbours = 1.25;  // nearer ones would need too large an angle from outside the group
  const auto below = [&](Real bound) {
    return indices_where(length(pairs.values), [&](Index j) { return std::abs(pairs.values[j]) <= bound; });
  };
  // Those that are mixed with each other, and all up to the last one that is short of digits.
  const auto group_under = [&](Real scale) {
    Real bound = kBlurred * scale;
    for (Index j : below(kShortOfDigits * scale)) {
      const Real value = pairs.values[j];
      if (lack_of_digits(pairs.errors[j], value, pencil.noise) > 1) {
        bound = std::max(bound, kWithNeighbours * std::abs(value));
      }
    }
    return below(bound);
  };
  const auto measure = [&](const Indices& some) {
    const std::vector<PairError> errors = estimator.measure(pairs.values, pairs.vectors, some);
    for (Index k = 0; k < length(some); ++k) pairs.errors[some[k]] = errors[k];
  };
  // The others are measured once the steps below have turned them.
  const Real reach = kWithNeighbours * kShortOfDigits * std::abs(shift);
  Indices settled = below(reach);
  pairs.errors.assign(pairs.values.size(), {});
  measure(settled);
  {
    const StageScope stage(Stage::kLowModes);
    // The projected problem loses digits against its own largest eigenvalue, so the step repeats on its small end.
    Indices group = group_under(std::abs(shift));
    Reals scales(pairs.values.size(), std::abs(shift));  // against which each value is rounded
    while (!group.empty() && apply_rayleigh_ritz(pencil, estimator, group, shift, pairs)) {
      settled = group;
      const Index size = length(group);
      const Real largest = std::abs(pairs.values[group[0]]);
      for (Index j : group) scales[j] = largest;
      group = group_under(largest);
      if (length(group) >= size) break;
    }
    take_rayleigh_quotients(
        pencil, estimator,
        indices_where(length(scales), [&](Index j) { return std::abs(pairs.values[j]) <= kShortOfDigits * scales[j]; }),
        pairs);
  }
  measure(indices_where(length(pairs.values),
                        [&](Index j) { return !std::binary_search(settled.begin(), settled.end(), j); }));
}

// The mode of a light mass is long, so a trace of a lower mode that is rounding error in its length is not in its mass.
// To make it B-orthogonal to them removes that trace.
void refine_high_modes(const Pencil& pencil, const ErrorEstimator& estimator, Real shift, Pairs& pairs) {
  const Indices group = indices_where(length(pairs.values), [&](Index j) {
    return kShortOfDigits * std::abs(pairs.values[j]) > std::abs(shift) &&
           lack_of_digits(pairs.errors[j], pairs.values[j], pencil.noise) > 1;
  });
  if (group.empty()) return;
  Matrix v = take_columns(pairs.vectors, group);
  {
    const StageScope stage(Stage::kSeparate);
    const Matrix traces = pencil.backend.product(Op::kAdjoint, pairs.vectors, pencil.b.times(v));
    for_entries(traces, [&](Scalar& trace, Index i, Index j) {
      trace =
          std::abs(pairs.values[i]) < std::abs(pairs.values[group[j]]) && magnitude(trace) < kLargestTrace ? trace : 0;
    });
    pencil.backend.multiply(-1, Op::kPlain, pairs.vectors, Op::kPlain, traces, 1, v);
  }
  const std::vector<PairError> errors = estimator.measure(pick(pairs.values, group), v);
  const Indices better =
      indices_where(length(group), [&](Index j) { return does_no_harm(errors[j], pairs.errors[group[j]]); });
  keep_columns(v, better);
  put_columns(pairs.vectors, pick(group, better), v);
  for (Index j : better) pairs.errors[group[j]] = errors[j];
}

}  // namespace

void refine_far_modes(const ErrorEstimator& estimator, Real shift, Pairs& pairs) {
  refine_low_modes(estimator.pencil(), estimator, shift, pairs);
  refine_high_modes(estimator.pencil(), estimator, shift, pairs);
}

}  // namespace densesi
