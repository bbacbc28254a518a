#include "method/low_modes.hpp"

#include "backend/entrywise.hpp"
#include "backend/stage.hpp"
#include "method/levels.hpp"

namespace densesi {
namespace {

bool does_no_harm(Real error_after, Real error_before) {
  return error_after <= std::max(1.5 * error_before, 8 * kEpsilon);
}

Real largest(const Reals& values) { return *std::max_element(values.begin(), values.end()); }

// Enough where the vector is good: the quotient's error is the square of the vector's.
void take_rayleigh_quotients(const Pencil& pencil, const ErrorEstimator& estimator, const Indices& group,
                             Pairs& pairs) {
  if (group.empty()) return;
  const Matrix v = take_columns(pairs.vectors, group);
  const Reals quotients = column_products(v, pencil.a.times(v));
  const ErrorEstimator::Sketch sketch = estimator.sketch(v);
  for (Index j = 0; j < length(group); ++j) {
    Real& value = pairs.values[group[j]];
    if (does_no_harm(sketch.error(j, quotients[j]), sketch.error(j, value))) value = quotients[j];
  }
}

// A trace of a very stiff mode, such as a penalty spring's, would outweigh a low eigenvalue in v^H A v.
void project_out_stiff_modes(const Pencil& pencil, const Pairs& pairs, Real scale, const View& v) {
  const Indices stiff =
      indices_where(length(pairs.values), [&](Index j) { return std::abs(pairs.values[j]) >= scale / 10; });
  if (stiff.empty()) return;
  const Matrix modes = take_columns(pairs.vectors, stiff);
  const Matrix traces = pencil.backend.product(Op::kAdjoint, modes, pencil.a.times(v));
  for_entries(traces, [&](Scalar& entry, Index i, Index) { entry /= pairs.values[stiff[i]]; });
  pencil.backend.multiply(-1, Op::kPlain, modes, Op::kPlain, traces, 1, v);
}

// Vectors that are mixed with each other still span the right space. Returns whether the result was kept.
bool apply_rayleigh_ritz(const Pencil& pencil, const ErrorEstimator& estimator, const Indices& group, Real scale,
                         Pairs& pairs) {
  const Matrix v = take_columns(pairs.vectors, group);
  const Real before = largest(estimator.sketch(v).errors(pick(pairs.values, group)));
  project_out_stiff_modes(pencil, pairs, scale, v);
  const Reals values = diagonalise(pencil.backend, pencil.backend.product(Op::kAdjoint, v, pencil.a.times(v)), {v});
  if (!does_no_harm(largest(estimator.sketch(v).errors(values)), before)) return false;
  put_columns(pairs.vectors, group, v);
  for (Index j = 0; j < length(group); ++j) pairs.values[group[j]] = values[j];
  return true;
}

}  // namespace

void refine_low_modes(const Pencil& pencil, const ErrorEstimator& estimator, Real shift, Pairs& pairs) {
  constexpr Real kShortOfDigits = 1e-4;
  const StageScope stage(Stage::kLowModes);
  const auto below = [&](Real bound) {
    return indices_where(length(pairs.values), [&](Index j) { return std::abs(pairs.values[j]) < bound; });
  };
  // The projected problem loses digits against its own largest eigenvalue, so the step repeats on its small end.
  Real scale = std::abs(shift);
  Indices group = below(kBlurred * scale);
  while (!group.empty() && apply_rayleigh_ritz(pencil, estimator, group, scale, pairs)) {
    const Index size = length(group);
    scale = std::abs(pairs.values[group[0]]);
    group = below(kBlurred * scale);
    if (length(group) >= size) break;
  }
  take_rayleigh_quotients(pencil, estimator, below(kShortOfDigits * std::abs(shift)), pairs);
}

}  // namespace densesi
