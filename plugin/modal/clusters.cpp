#include "modal/clusters.hpp"

#include "matrix/indices.hpp"

namespace densesi {
namespace {

constexpr Real kMarginOfErrors = 4;  // they are estimates

// A mixture of modes that are further apart is no mode, however large their errors. Few printed digits give errors
// that cover whole ranges of distinct modes.
constexpr Real kWidestCluster = 1e-4;

// A share of the mass below this is the error of the vectors; and so is one this far below the cluster's largest,
// as long as others are left.
constexpr Real kLeastShare = 1e-18, kLeastAgainstLargest = 1e-6;

Real squared_length(const Shape& x) { return product_of(x, x).real(); }

// Of the modes from the first on, as roots of their shares of the mass.
Shape amplitudes_of(const std::vector<Shape>& modes, Index first, const Load& load) {
  Shape amplitudes;
  for (Index k = first; k < length(modes) && load.total != 0; ++k)
    amplitudes.push_back(product_of(modes[k], load.force) / std::sqrt(std::abs(load.total)));
  return amplitudes;
}

// A Householder reflection that leaves all of the amplitudes to the first mode.
void reflect(std::vector<Shape>& modes, Index first, Shape normal) {
  normal[0] += std::sqrt(squared_length(normal)) * (normal[0] == 0.0 ? 1 : normal[0] / std::abs(normal[0]));
  const Real scale = 2 / squared_length(normal);
  Shape sum(modes[first].size());
  for (Index k = 0; k < length(normal); ++k) {
    for (Index i = 0; i < length(sum); ++i) sum[i] += modes[first + k][i] * normal[k];
  }
  for (Index k = 0; k < length(normal); ++k) {
    for (Index i = 0; i < length(sum); ++i) modes[first + k][i] -= sum[i] * (scale * std::conj(normal[k]));
  }
}

// As the solver has it: the largest entry is real and positive, and of several that tie, the first.
void turn_largest_positive(Shape& mode) {
  constexpr Real kTie = 1e-6;  // a mixture has the errors of all its parts
  Real peak = 0;
  for (const auto& entry : mode) peak = std::max(peak, std::norm(entry));
  auto& leading =
      *std::find_if(mode.begin(), mode.end(), [&](auto entry) { return !(std::norm(entry) < (1 - kTie) * peak); });
  const Real modulus = std::abs(leading);
  const std::complex<Real> factor = std::conj(leading) / modulus;
  for (auto& entry : mode) entry *= factor;
  leading = modulus;
}

}  // namespace

std::vector<Indices> clusters_of(const Reals& values, const Reals& errors, bool exact) {
  const Indices order = sorted_by(range(length(values)), [&](Index i) { return values[i]; });
  const Reals sorted = pick(values, order), margins = multiple_of(kMarginOfErrors, pick(errors, order));
  const Index count = length(sorted);
  const auto gap_before = [&](Index k) { return k > 0 && k < count ? sorted[k] - sorted[k - 1] : kInfinity; };
  std::vector<std::pair<Index, Index>> runs;  // each from its first to its last
  for (Index k = 0; k < count; ++k) {
    if (k == 0 || !(gap_before(k) <= margins[k - 1] + margins[k])) runs.emplace_back(k, k);
    runs.back().second = k;
  }
  std::vector<Indices> clusters;
  while (!runs.empty()) {
    const auto [first, last] = runs.back();
    runs.pop_back();
    if (first == last) continue;
    // Zeros have no size of their own, so the next value stands in.
    const Real apart = std::min(gap_before(first), gap_before(last + 1));
    const bool zeros =
        -sorted[first] <= margins[first] && sorted[last] <= margins[last] && (exact || apart < kInfinity);
    if (sorted[last] - sorted[first] <= kWidestCluster * std::max({-sorted[first], sorted[last], zeros ? apart : 0})) {
      Indices& cluster = clusters.emplace_back(order.begin() + first, order.begin() + last + 1);
      std::sort(cluster.begin(), cluster.end());
      continue;
    }
    Index widest = last;
    for (Index k = first + 1; k < last; ++k) widest = gap_before(k) > gap_before(widest) ? k : widest;
    runs.emplace_back(first, widest - 1), runs.emplace_back(widest, last);
  }
  return clusters;
}

bool align_with(const Loads& loads, std::vector<Shape>& modes, Reals& masses) {
  const Real sign = masses[0] < 0 ? -1 : 1;
  if (!std::all_of(masses.begin(), masses.end(), [&](Real mass) { return sign * mass > 0; })) return false;
  std::vector<Shape> turned = modes;
  for (Index k = 0; k < length(turned); ++k) {
    for (auto& entry : turned[k]) entry /= std::sqrt(sign * masses[k]);
  }
  Real largest = 0;
  for (const Load& load : loads) largest = std::max(largest, squared_length(amplitudes_of(turned, 0, load)));
  if (!(largest > kLeastShare)) return false;
  Index done = 0;
  for (const Real least : {std::max(kLeastAgainstLargest * largest, kLeastShare), kLeastShare}) {
    for (const Load& load : loads) {
      const Shape amplitudes = amplitudes_of(turned, done, load);
      if (amplitudes.size() > 1 && squared_length(amplitudes) > least) reflect(turned, done++, amplitudes);
    }
  }
  for (Shape& mode : turned) turn_largest_positive(mode);
  modes = std::move(turned);
  masses.assign(masses.size(), sign);
  return true;
}

Index count_rigid_looking(const Reals& increasing_magnitudes) {
  constexpr Real kLargestRatio = 1e-6;  // a thousandth in frequency, which no soft mounting gives
  constexpr Index kMost = 12;           // of two bodies
  for (Index count = std::min(kMost, length(increasing_magnitudes) - 1); count > 0; --count) {
    if (increasing_magnitudes[count - 1] < kLargestRatio * increasing_magnitudes[count]) return count;
  }
  return 0;
}

}  // namespace densesi
