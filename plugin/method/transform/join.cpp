#include "method/transform/join.hpp"

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "method/factor/subspace.hpp"
#include "method/measure/shortfall.hpp"

namespace densesi {
namespace {

// A spectrum by increasing magnitude. Beyond its end it is infinite.
class ByMagnitude {
 public:
  ByMagnitude(const Pairs& pairs, const Noise& noise)
      : pairs_(pairs), order_(by_decreasing_magnitude(pairs_.values)), shortfalls_(shortfalls(pairs, noise)) {
    std::reverse(order_.begin(), order_.end());
  }

  Index size() const { return length(order_); }
  Real at(Index i) const { return i < size() ? std::abs(pairs_.values[order_[i]]) : kInfinity; }
  Real error(Index i) const { return i < size() ? pairs_.errors[order_[i]].value : 0; }
  Indices places(Index from, Index to) const {
    return {order_.begin() + std::min(from, size()), order_.begin() + std::min(to, size())};
  }

  // The digits by which a range falls short of the best that can be had.
  Real loss(Index from, Index to) const {
    constexpr Real kBest = 0.05;  // a good solve stays this far below what is acceptable
    Real sum = 0;
    for (Index j : places(from, to)) sum += std::log10(std::clamp(shortfalls_[j] / kBest, 1.0, 1 / kEpsilon));
    return sum;
  }

 private:
  const Pairs& pairs_;
  Indices order_;
  Reals shortfalls_;
};

bool can_cut_before(Index i, const ByMagnitude& x, const ByMagnitude& y) {
  constexpr Real kNarrowestGap = 1e-3;  // vectors from either side then overlap by little more than their errors
  const Real below = std::max(x.at(i - 1), y.at(i - 1)), above = std::min(x.at(i), y.at(i));
  return above - below >
         kNarrowestGap * below + std::min(x.error(i - 1), y.error(i - 1)) + std::min(x.error(i), y.error(i));
}

struct Window {
  Index from = 0, to = 0;
  Real gain = 0;
};

Window best_window(const ByMagnitude& old, const ByMagnitude& fresh, TopEnd top_end) {
  const Index end = std::max(old.size(), fresh.size());
  const Real decisive = -std::log10(kEpsilon) * static_cast<Real>(end);  // outweighs any loss of digits
  Window best, current;
  for (Index i = 1; i <= end; ++i) {
    if (i < end && !can_cut_before(i, old, fresh)) continue;
    if (current.gain < 0) current = {current.to, current.to, 0};
    current.gain += old.loss(current.to, i) - fresh.loss(current.to, i);
    if (i == end && top_end != TopEnd::kByErrors && fresh.size() != old.size()) {
      current.gain += top_end == TopEnd::kOther ? decisive : -decisive;
    }
    current.to = i;
    if (current.gain >= best.gain) best = current;
  }
  return best;
}

// The overlap is the difference of two residuals over the gap, so removing it from the higher pairs costs them nothing.
void append_orthogonal(const Pencil& pencil, Pairs& lower, const Pairs& source, const Indices& places) {
  const Backend& backend = pencil.backend;
  const Matrix higher = take_columns(source.vectors, places);
  if (!lower.vectors.empty() && !higher.empty()) {
    const Matrix overlaps = backend.product(Op::kAdjoint, lower.vectors, pencil.b.times(higher));
    // Between long vectors it may be no more than its own rounding error, and to remove that would do harm.
    constexpr Real kNoise = 4 * kEpsilon;
    for_entries(overlaps, [&](Scalar& overlap, Index i, Index j) {
      if (squared(overlap / kNoise) < lower.errors[i].mass * source.errors[places[j]].mass) overlap = 0;
    });
    backend.multiply(-1, Op::kPlain, lower.vectors, Op::kPlain, overlaps, 1, higher);
  }
  lower.vectors = side_by_side(lower.vectors, higher);
  for (Index j : places) {
    lower.values.push_back(source.values[j]);
    lower.errors.push_back(source.errors[j]);
  }
}

}  // namespace

Reals shortfalls(const Pairs& pairs, const Noise& noise) {
  Reals figures(pairs.values.size());
  for (Index j = 0; j < length(figures); ++j) figures[j] = shortfall(pairs.errors[j], pairs.values[j], noise);
  return figures;
}

void join(const ErrorEstimator& estimator, Outcome& best, Outcome other, TopEnd top_end) {
  const StageScope stage(Stage::kSeparate);
  const Pencil& pencil = estimator.pencil();
  const ByMagnitude old(best.pairs, pencil.noise), fresh(other.pairs, pencil.noise);
  const Window window = best_window(old, fresh, top_end);
  if (window.gain == 0) return;
  if (window.from == 0 && window.to >= std::max(old.size(), fresh.size())) {
    best = std::move(other);
    return;
  }
  Pairs joined{{}, pencil.backend.matrix(pencil.order, 0)};
  append_orthogonal(pencil, joined, best.pairs, old.places(0, window.from));
  append_orthogonal(pencil, joined, other.pairs, fresh.places(window.from, window.to));
  other.pairs.vectors = {};
  append_orthogonal(pencil, joined, best.pairs, old.places(window.to, old.size()));
  joined.errors = estimator.measure(joined.values, joined.vectors);
  if (window.from == 0) best = std::move(other);
  best.pairs = std::move(joined);
  best.finite = length(best.pairs.values);
}

}  // namespace densesi
