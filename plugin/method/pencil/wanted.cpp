#include "method/pencil/wanted.hpp"

#include <utility>

#include "matrix/indices.hpp"
#include "method/pencil/pair_error.hpp"

namespace densesi {
namespace {

// The lower, the more wanted.
Real priority(const Wanted& wanted, Real value) {
  if (wanted.pole) value = *wanted.pole + 1 / value;
  switch (wanted.kind) {
    case Wanted::kNearest:
      return std::abs(value - wanted.target);
    case Wanted::kSmallest:
      return value;
    case Wanted::kLargest:
      return -value;
    case Wanted::kLargestMagnitude:
      return -std::abs(value);
    case Wanted::kInterval:
      return std::max({wanted.lower - value, value - wanted.upper, 0.0});
    default:
      return 0;
  }
}

Real best_priority_between(const Wanted& wanted, Real from, Real to) {
  Real best = std::min(priority(wanted, from), priority(wanted, to));
  for (Real value : {wanted.target, wanted.lower, wanted.upper}) {
    best = std::min(best, priority(wanted, std::clamp(wanted.pole ? 1 / (value - *wanted.pole) : value, from, to)));
  }
  return best;
}

}  // namespace

std::optional<Indices> choose(const Wanted& wanted, const Reals& values, Real shift, const Unresolved& unresolved) {
  constexpr Real kHuge = std::numeric_limits<Real>::max();
  const auto is_finite = [&](Index i) { return wanted.is_finite(values[i]); };
  Real cut = 0;
  if (wanted.kind != Wanted::kAll && wanted.kind != Wanted::kInterval) {
    const Indices ranked =
        sorted_by(indices_where(length(values), is_finite), [&](Index i) { return priority(wanted, values[i]); });
    cut = wanted.count <= length(ranked) ? priority(wanted, values[ranked[wanted.count - 1]]) : kInfinity;
  }
  if (unresolved.below && best_priority_between(wanted, -kHuge, *unresolved.below) <= cut) return std::nullopt;
  if (unresolved.above && best_priority_between(wanted, *unresolved.above, kHuge) <= cut) return std::nullopt;

  constexpr Real kDoubt = 1e-8;  // of lambda - sigma: more than a resolved theta can be wrong by
  const auto may_be_wanted = [&](Index i) {
    const Real doubt = kDoubt * std::abs(values[i] - shift);
    return is_finite(i) && best_priority_between(wanted, values[i] - doubt, values[i] + doubt) <= cut;
  };
  const auto is_blurred = [&](Index i) { return std::abs(values[i]) < kBlurred * std::abs(shift); };
  const bool blurred_too =
      !indices_where(length(values), [&](Index i) { return may_be_wanted(i) && is_blurred(i); }).empty();
  // To restore the digits of blurred values takes the vectors of all others, unless they are few and the shift is near.
  const bool all_too = blurred_too && wanted.count > 0 && !wanted.is_few_of(length(values));
  if (all_too && (unresolved.below || unresolved.above)) return std::nullopt;
  return indices_where(length(values), [&](Index i) {
    return may_be_wanted(i) || (blurred_too && is_blurred(i)) || (all_too && is_finite(i));
  });
}

// Errors change smoothly along the spectrum, and are largest at its ends. Small values need their vectors for their
// digits.
Reals keep_sample(const Wanted& wanted, const Reals& values, Real shift, Indices& chosen) {
  constexpr Index kSample = 24;
  if (!wanted.values_only) return {};
  const Indices all = sorted_by(std::exchange(chosen, {}), [&](Index i) { return values[i]; });
  const Index count = length(all), stride = std::max<Index>(1, count / kSample);
  Reals others;
  for (Index k = 0; k < count; ++k) {
    const Real value = values[all[k]];
    const bool sampled = k % stride == 0 || k == count - 1 || std::abs(value) <= kShortOfDigits * std::abs(shift);
    sampled ? chosen.push_back(all[k]) : others.push_back(value);
  }
  return others;
}

std::vector<Range> covered_ranges(const Wanted& wanted, const Reals& values, const Reals& errors) {
  if (wanted.kind == Wanted::kInterval) return {{wanted.lower, wanted.upper}};
  if (wanted.kind == Wanted::kAll || wanted.count > length(values)) return {{-kInfinity, kInfinity}};
  const Index last =
      sorted_by(range(length(values)), [&](Index i) { return priority(wanted, values[i]); })[wanted.count - 1];
  const Real cut = priority(wanted, values[last]) - kErrorMargin * errors[last];
  switch (wanted.kind) {
    case Wanted::kNearest:
      return {{wanted.target - cut, wanted.target + cut}};
    case Wanted::kSmallest:
      return {{-kInfinity, cut}};
    case Wanted::kLargest:
      return {{-cut, kInfinity}};
    default:
      return {{-kInfinity, cut}, {-cut, kInfinity}};
  }
}

}  // namespace densesi
