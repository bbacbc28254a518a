#include "method/factor/pivoted_cholesky.hpp"

#include "backend/elimination.hpp"
#include "base/threads.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

struct Limits {
  Real noise, input_error, relative_input_error, cutoff;
};

// Returns the largest diagonal entry that is still live.
DENSESI_VECTORISED Real drop_noise(Limits limits, const Real* original, const Real* remaining, Real* live,
                                   Index count) {
  const auto larger = [](Real x, Real y) { return x > y ? x : y; };
  const auto smaller = [](Real x, Real y) { return x < y ? x : y; };
  Real largest = 0;
#pragma omp simd reduction(max : largest)
  for (Index k = 0; k < count; ++k) {
    const Real own = original[k];
    const Real input_error = smaller(limits.input_error, limits.relative_input_error * own);
    live[k] *= remaining[k] > larger(larger(limits.noise * own, input_error), limits.cutoff) ? 1.0 : 0.0;
    largest = larger(live[k] * remaining[k], largest);
  }
  return largest;
}

DENSESI_VECTORISED void eliminate_from(Real scale, Real pivot, const Real* live, Scalar* column, Real* remaining,
                                       Index count) {
#pragma omp simd
  for (Index k = 0; k < count; ++k) {
    // Noise coupled to a lighter pivot: to keep it would change B by more than to drop it.
    const Real size = squared(column[k] * scale), dead = 1 - live[k];
    const Real kept = dead * size > pivot ? 0.0 : 1.0;
    column[k] *= kept * scale;
    remaining[k] -= kept * size;
  }
}

DENSESI_VECTORISED void raise_deficits(const Real* original, const Real* remaining, Index count, Real& absolute,
                                       Real& relative) {
  Real lowest = 0;
#pragma omp simd reduction(min : lowest)
  for (Index k = 0; k < count; ++k) lowest = remaining[k] < lowest ? remaining[k] : lowest;
  for (Index k = 0; lowest < 0 && k < count; ++k) {
    if (remaining[k] >= 0 || original[k] <= 0) continue;
    absolute = std::max(absolute, -remaining[k]);
    relative = std::max(relative, -remaining[k] / original[k]);
  }
}

// Follows the diagonal of the Schur complement, and chooses the pivots: by size, among the indices that are not noise.
// Noise is measured against an index's own original diagonal, so that a light mass survives beside heavy ones.
class PivotChooser {
 public:
  PivotChooser(const Reals& diagonal, const PivotLevels& levels)
      : original_(diagonal), remaining_(diagonal), live_(diagonal.size(), 1), levels_(levels) {}

  static constexpr Index kNone = -1;

  Index next() {
    // Rounding error is dropped only where the pivots fall to it abruptly, or where it is negligible against ||B||:
    // a spectrum that decays smoothly through that level would lose too much.
    const Real noise = std::max(std::min(levels_.noise, kAbruptFall * last_fraction_), levels_.negligible);
    const Limits limits{noise, kMargin * deficit_, kMargin * relative_deficit_, levels_.cutoff};
    const Real largest = drop_noise(limits, original_.data(), remaining_.data(), live_.data(), length(live_));
    for (Index k = 0; largest > 0; ++k) {
      if (remaining_[k] == largest && live_[k] != 0) return k;
    }
    return kNone;
  }

  // Turns a column of the Schur complement into one of Cb.
  void eliminate(Index pivot, Scalars& column) {
    const Real size = remaining_[pivot], root = std::sqrt(size), reciprocal = 1 / root;
    last_fraction_ = size / original_[pivot];
    eliminate_from(reciprocal, size, live_.data(), column.data(), remaining_.data(), length(column));
    column[pivot] = root;
    remaining_[pivot] = 0;
    live_[pivot] = 0;
    raise_deficits(original_.data(), remaining_.data(), length(column), deficit_, relative_deficit_);
  }

  void keep(const Indices& positions) {
    original_ = pick(original_, positions);
    remaining_ = pick(remaining_, positions);
    live_ = pick(live_, positions);
  }

 private:
  // A negative diagonal entry shows the size of the input's own error. Positive ones of that size are error too.
  static constexpr Real kMargin = 4;

  Reals original_, remaining_;
  Reals live_;  // 1 or 0
  PivotLevels levels_;
  Real last_fraction_ = 1;
  Real deficit_ = 0, relative_deficit_ = 0;
};

}  // namespace

PivotedFactor pivoted_cholesky(Matrix m, const Reals& diagonal, const PivotLevels& levels, Index most) {
  PivotChooser chooser(diagonal, levels);
  Elimination elimination(std::move(m));
  for (Index rank = 0; rank < most; ++rank) {
    if (const Indices kept = elimination.begin_step(); !kept.empty()) chooser.keep(kept);
    const Index pivot = chooser.next();
    if (pivot == PivotChooser::kNone) break;
    Scalars column = elimination.column(pivot);
    chooser.eliminate(pivot, column);
    elimination.subtract(column, column);
    elimination.retire(pivot, column);
  }
  return {elimination.factor(), elimination.order()};
}

}  // namespace densesi
