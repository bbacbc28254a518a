#include "method/modes/low_modes.hpp"

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "method/modes/levels.hpp"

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
  const Reals quotients = pencil.a.quadratic_forms(v);
  const ErrorEstimator::Sketch sketch = estimator.sketch(v);
  for (Index j = 0; j < length(group); ++j) {
    Real& value = pairs.values[group[j]];
    if (does_no_harm(sketch.error(j, quotients[j]), sketch.error(j, value))) value = quotients[j];
  }
}

// A trace of a very stiff mode, such as a penalty spring's, would outweigh a low eigenvalue in v^H A v. Returns the
// angles by which to turn v away from the stiff modes; one that rounding at this shift cannot explain is noise.
Matrix stiff_traces(const Pencil& pencil, const View& modes, const Reals& values, Real shift, const View& v) {
  Matrix angles = pencil.backend.product(Op::kAdjoint, modes, pencil.a.times(v));
  for_entries(angles, [&](Scalar& angle, Index i, Index) {
    angle /= values[i];
    if (magnitude(angle) > std::min(1e-9, 64 * kEpsilon * std::max(1.0, std::abs(shift / values[i])))) angle = 0;
  });
  return angles;
}

// Vectors that are mixed with each other still span the right space. Returns whether the result was kept.
bool apply_rayleigh_ritz(const Pencil& pencil, const ErrorEstimator& estimator, const Indices& group, Real shift,
                         Real scale, Pairs& pairs) {
  const Backend& backend = pencil.backend;
  const Indices stiff =
      indices_where(length(pairs.values), [&](Index j) { return std::abs(pairs.values[j]) >= scale / 10; });
  const Matrix v = take_columns(pairs.vectors, group), modes = take_columns(pairs.vectors, stiff);
  const Real before = largest(estimator.sketch(v).errors(pick(pairs.values, group)));
  if (!stiff.empty()) {
    const Matrix angles = stiff_traces(pencil, modes, pick(pairs.values, stiff), shift, v);
    backend.multiply(-1, Op::kPlain, modes, Op::kPlain, angles, 1, v);
    backend.multiply(1, Op::kPlain, v, Op::kAdjoint, angles, 1, modes);
  }
  const Reals values = diagonalise(backend, backend.product(Op::kAdjoint, v, pencil.a.times(v)), {v});
  if (!does_no_harm(largest(estimator.sketch(v).errors(values)), before)) return false;
  put_columns(pairs.vectors, group, v);
  put_columns(pairs.vectors, stiff, modes);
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
  while (!group.empty() && apply_rayleigh_ritz(pencil, estimator, group, shift, scale, pairs)) {
    const Index size = length(group);
    scale = std::abs(pairs.values[group[0]]);
    group = below(kBlurred * scale);
    if (length(group) >= size) break;
  }
  take_rayleigh_quotients(pencil, estimator, below(kShortOfDigits * std::abs(shift)), pairs);
}

}  // namespace densesi
