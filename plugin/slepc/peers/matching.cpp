#include "slepc/peers/matching.hpp"

#include "matrix/indices.hpp"

namespace densesi {
namespace {

constexpr Real kLooserPeer = 100;  // a peer's own error may be so many times densesi's

// Within the first distance two values are the same, and within the second one is a poor copy of the other.
std::pair<Real, Real> reach_of(const Measured& reference, Index i, Real target, Real tolerance) {
  constexpr Real kTwoDigits = 0.01, kShareOfGap = 0.25;
  const Reals& values = reference.values;
  const Real value = values[i], size = std::max(std::abs(value), std::abs(value - target));
  const Real same = kLooserPeer * reference.value_errors[i] + tolerance * std::abs(value - target);
  const auto below = std::lower_bound(values.begin(), values.end(), value - same);
  const auto above = std::upper_bound(values.begin(), values.end(), value + same);
  const Real gap = std::min(below != values.begin() ? value - below[-1] : kInfinity,
                            above != values.end() ? *above - value : kInfinity);
  return {same, std::max(same, std::min(kShareOfGap * gap, kTwoDigits * size))};
}

}  // namespace

Agreement match(const Measured& reference, const Measured& peer, Real target, Real tolerance) {
  const Index count = length(reference.values);
  Agreement agreement;
  if (count == 0) return {0, length(peer.values), {}};
  Indices missed, extra;
  Index j = 0;
  for (Index i = 0; i < count; ++i) {
    const Real value = reference.values[i], error = reference.value_errors[i];
    const Real reach = reach_of(reference, i, target, tolerance).second;
    while (j < length(peer.values) && !(peer.values[j] >= value - reach && std::abs(peer.imaginary_part(j)) <= reach))
      extra.push_back(j++);
    if (j == length(peer.values) || peer.values[j] > value + reach) {
      missed.push_back(i);
      continue;
    }
    const Real difference = std::hypot(peer.values[j] - value, peer.imaginary_part(j));
    ++j;
    if (difference <= kLooserPeer * error && (value == 0 || !reference.has_right_digit(i))) continue;
    agreement.difference = std::max(agreement.difference.value_or(0), difference / std::max(std::abs(value), error));
  }
  for (; j < length(peer.values); ++j) extra.push_back(j);

  // Beyond the edge a peer fills up with true eigenvalues. On it, one is as good as another.
  const auto distance = [&](Index i) { return std::abs(reference.values[i] - target); };
  const Index last = distance(0) > distance(count - 1) ? 0 : count - 1;
  const Real edge = distance(last), blur = reach_of(reference, last, target, tolerance).first;
  Index ties = 0;
  for (Index k : extra) {
    const Real own = std::hypot(peer.values[k] - target, peer.imaginary_part(k));
    if (!(own >= edge - blur)) ++agreement.spurious;
    if (std::abs(own - edge) <= blur) ++ties;
  }
  const Index on_edge =
      std::count_if(missed.begin(), missed.end(), [&](Index i) { return distance(i) >= edge - blur; });
  agreement.missed = length(missed) - std::min(ties, on_edge);
  return agreement;
}

}  // namespace densesi
