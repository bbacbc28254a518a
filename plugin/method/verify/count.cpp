#include "method/verify/count.hpp"

#include <map>

#include "backend/envelope.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "method/factor/shifted_factor.hpp"

namespace densesi {
namespace {

struct Bounds {
  Index low, high;

  Bounds operator-(const Bounds& other) const { return {low - other.high, high - other.low}; }
  bool meets(const Bounds& other) const { return low <= other.high && other.low <= high; }
};

// The negative inertia at the rate of a matrix product, by the eigenvalues of one leading block after another. Without
// pivoting between blocks it is not sure, so it may confirm a count but not refute one.
Index negatives_by_blocks(const Backend& backend, const Matrix& m) {
  constexpr Index kBlock = 128;
  const Envelope envelope(m);
  Index count = 0;
  for (Index first = 0, n = m.rows(); first < n; first += kBlock) {
    const Index width = std::min(kBlock, n - first), end = first + width, rest = envelope.bottom_before(end) - end;
    const auto spectrum = backend.decompose(copy_of(m.block(first, first, width, width)));
    const Indices order = sorted_by(range(width), [&](Index k) { return spectrum->values()[k]; });
    Reals factors = pick(spectrum->values(), order);
    const Index negatives = std::lower_bound(factors.begin(), factors.end(), 0.0) - factors.begin();
    if (end == n) return count + negatives;
    if (std::any_of(factors.begin(), factors.end(), [](Real pivot) { return std::abs(pivot) < kRootEpsilon; }))
      return count + ShiftedFactor(backend, mirrored(m.block(first, first, n - first, n - first))).negatives();
    count += negatives;
    for (Real& factor : factors) factor = 1 / std::sqrt(std::abs(factor));
    const Matrix turn = spectrum->vectors(order);
    scale_columns(turn, factors);
    const Matrix links = backend.product(Op::kPlain, m.block(end, first, rest, width), turn);
    const View schur = m.block(end, end, rest, rest);
    backend.add_gram(1, Op::kPlain, links.columns(0, negatives), 1, schur);
    backend.add_gram(-1, Op::kPlain, links.columns(negatives, width - negatives), 1, schur);
  }
  return count;
}

class SturmCount {
 public:
  SturmCount(const Pencil& pencil, const Outcome& outcome) : pencil_(pencil), outcome_(outcome) {}

  // The sum of the signs of the eigenvalues below s. One within its error of s may count or not.
  Bounds found_below(Real s) const {
    const Pairs& pairs = outcome_.pairs;
    Bounds sum{0, 0};
    for (Index j = 0; j < length(pairs.values); ++j) {
      const auto sign = static_cast<Index>(pairs.signs.empty() || pencil_.noise.negated ? 1 : pairs.signs[j]);
      const Real value = pairs.values[j], error = pairs.errors[j].value;
      const Index surely = value + error < s ? sign : 0, perhaps = value - error < s ? sign : 0;
      sum = {sum.low + std::min(surely, perhaps), sum.high + std::max(surely, perhaps)};
    }
    return sum;
  }

  // Of A - s B; if noisy, of every matrix within the noise that was allowed.
  Bounds negatives(Real s, bool noisy) {
    if (noisy) return {perturbed(s, 1), perturbed(s, -1)};
    const auto [place, fresh] = exact_.try_emplace(s, 0);
    if (fresh) place->second = perturbed(s, 0);
    return {place->second, place->second};
  }

 private:
  Index perturbed(Real s, Real side) const {
    const Reals units = pencil_.sizes().units(pencil_.sizes().clamp(s));
    const Pencil balanced = pencil_.in_units(units);
    if (side == 0) return negatives_by_blocks(pencil_.backend, balanced.shifted(s, pencil_.band_order()));
    Matrix m = balanced.shifted(s);
    const bool swapped = outcome_.pole.has_value();
    const Operand& factored = swapped ? pencil_.a : pencil_.b;
    Reals noise = pencil_.sizes().weights(std::abs(s));
    for (Real& entry : noise) entry *= pencil_.noise.level();
    for (Index i : factored.rows_where(true))
      noise[i] += kNormMargin * outcome_.discarded * factored.norm() * (swapped ? 1 : std::abs(s));
    for (Index i = 0; i < pencil_.order; ++i) noise[i] = noise[i] * units[i] * units[i];
    add_to_diagonal(m, noise, side);
    return ShiftedFactor(pencil_.backend, std::move(m)).negatives();
  }

  const Pencil& pencil_;
  const Outcome& outcome_;
  std::map<Real, Index> exact_;
};

// On the two sides of a pole the signs differ, and losses could cancel. So each side is counted by itself.
std::vector<Range> ranges_to_count(const Wanted& wanted, const Outcome& outcome) {
  const Pairs& pairs = outcome.pairs;
  const Reals errors = pairs.value_errors();
  Real middle = kInfinity;
  for (Index j = 0; j < length(pairs.values); ++j) {
    if (outcome.pole && pairs.values[j] - errors[j] > *outcome.pole)
      middle = std::min(middle, (*outcome.pole + pairs.values[j]) / 2);
  }
  std::vector<Range> ranges;
  for (const Range& range : covered_ranges(wanted, pairs.values, errors)) {
    ranges.push_back({range.from, std::min(range.to, middle)});
    ranges.push_back({std::max(range.from, middle), range.to});
  }
  return ranges;
}

}  // namespace

Count confirm_count(const Pencil& pencil, const Wanted& wanted, const Outcome& outcome) {
  constexpr Real kBeyondTheLast = 4;  // clear of its error; much farther out, rounding in B would count too
  const StageScope stage(Stage::kCount);
  // The load at which a penalty would buckle is lost in the rounding of B, and may count as infinite.
  Real far = outcome.pole ? pencil.sizes().typical() : pencil.sizes().highest();
  for (Real value : outcome.pairs.values) far = std::max(far, std::abs(value));
  far = std::min(kBeyondTheLast * std::min(far, kLargestScale), wanted.overflow);
  SturmCount sturm(pencil, outcome);
  Index counted = 0, blurred = 0;
  for (const Range& range : ranges_to_count(wanted, outcome)) {
    const Real from = std::max(range.from, -far), to = std::min(range.to, far);
    if (!(from < to)) continue;
    ++counted;
    const Bounds found = sturm.found_below(to) - sturm.found_below(from);
    // Below the spectrum of a vibration there is mostly nothing negative, which saves a factorization.
    if (from == -far && outcome.pairs.signs.empty() && sturm.negatives(to, false).meets(found)) continue;
    const auto between = [&](bool noisy) { return sturm.negatives(to, noisy) - sturm.negatives(from, noisy); };
    if (between(false).meets(found)) continue;
    if (!between(true).meets(found))
      return {Count::kRefuted, from, to, std::abs(found.low), std::abs(between(false).low)};
    ++blurred;  // a loss would look the same as the noise that explains this
  }
  return {counted > 0 && blurred == 0 ? Count::kConfirmed : Count::kUnchecked};
}

}  // namespace densesi
