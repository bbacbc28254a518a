#include "method/pencil/classify.hpp"

namespace densesi {
namespace {

// The pair is as good as can be, but its vector is all multipliers, and its v^H A v is their noise.
bool is_reaction(const Pencil& pencil, Real size, const PairError& error) {
  const Real noise = std::max(pencil.noise.rounding(), kErrorMargin * pencil.noise.input_error);
  return error.balanced <= kMostBalancedError && pencil.balance().lowest() < size &&
         size <= std::max(noise * error.stiffness, kRootEpsilon * error.value) &&
         std::sqrt(noise) * error.stiffness > pencil.balance().highest() * error.mass;
}

// A tenth is where a value, a gap or a norm has lost its last digit.
constexpr Real kLastDigit = 0.1;

// Values in ascending order, with their errors. Gaps, unlike sizes, do not change when a constant is added to all.
class Neighbours {
 public:
  // Values beyond the last error are taken to be as sound as any.
  Neighbours(const Reals& values, Reals errors, Real noise) : harmless_(std::max(kRootEpsilon, kSounder * noise)) {
    const Indices order = sorted_by(range(length(values)), [&](Index j) { return values[j]; });
    errors.resize(values.size(), errors.empty() ? 0 : *std::min_element(errors.begin(), errors.end()));
    values_ = pick(values, order);
    errors_ = pick(errors, order);
  }

  // The error covers other values, and they are no isolated cluster, as copies and rigid modes are. If all values may
  // be one, the pair's own scale stands in for the gap.
  bool confuse(Real value, Real error, Real scale) const {
    if (error <= harmless_ * std::abs(value)) return false;
    // The errors are estimates, so copies may scatter by more. They are still one point beside their gap.
    const auto [from, to] = covered(value, kSounder * error);
    if (error <= harmless_ * std::min(scale, gap_around(value, kSounder * error)) &&
        error <= kSounder * kSounder * *std::min_element(&errors_[from], errors_.data() + to))
      return false;
    const auto [first, end] = covered(value, error);
    Real floor = -kInfinity, ceiling = kInfinity;
    for (Index k = first; k < end; ++k) {
      floor = std::max(floor, values_[k] - kErrorMargin * errors_[k]);
      ceiling = std::min(ceiling, values_[k] + kErrorMargin * errors_[k]);
    }
    const Real gap = gap_around(value, error);
    return floor > ceiling || (end - first > 1 && error > kLastDigit * (std::isfinite(gap) ? gap : scale));
  }

  // The value may have passed a good share of the sound ones, counted from the nearer end of the spectrum.
  bool are_passed(Real value, Real error) const {
    constexpr Index kShares = 4;
    const auto [first, end] = covered(value, error);
    const Index passed =
        std::count_if(&errors_[first], errors_.data() + end, [&](Real other) { return kSounder * other < error; });
    return kShares * passed > std::min(first, length(values_) - end);
  }

 private:
  static constexpr Real kSounder = 100;  // two more digits

  std::pair<Index, Index> covered(Real value, Real error) const {
    return {std::lower_bound(values_.begin(), values_.end(), value - error) - values_.begin(),
            std::upper_bound(values_.begin(), values_.end(), value + error) - values_.begin()};
  }

  Real gap_around(Real value, Real error) const {
    const auto [first, end] = covered(value, error);
    return std::min(first > 0 ? value - values_[first - 1] : kInfinity,
                    end < length(values_) ? values_[end] - value : kInfinity);
  }

  Real harmless_;  // a relative error that the number itself could hardly improve on
  Reals values_, errors_;
};

// The eigenvalue of the pencil that was solved, to which the sums in a PairError belong.
Real as_solved(const Outcome& outcome, Index j) {
  return outcome.pole ? 1 / (outcome.pairs.values[j] - *outcome.pole) : outcome.pairs.values[j];
}

// Those of the pencil that was solved, from which a part of B may have been cut.
Real error_of_entries(const Outcome& outcome, const Noise& noise) {
  return std::max(noise.input_error, outcome.discarded > kRoundingOfFactor && noise.is_plausible(outcome.discarded)
                                         ? outcome.discarded
                                         : 0);
}

bool is_frail(Real value, const PairError& error, Real noise) {
  return std::sqrt(noise) * error.moved >= 1 && std::sqrt(noise) * error.strained >= std::abs(value);
}

}  // namespace

Evidence evidence_on(const Outcome& outcome, Index pair) {
  const PairError& error = outcome.pairs.errors[pair];
  return {{outcome.pairs.values[pair], error.stiffness}, {1, error.mass}, false, error, outcome.may_cancel};
}

Nature classify(const Pencil& pencil, const Evidence& evidence) {
  const Noise& noise = pencil.noise;
  const auto& [stiffness, mass, annihilated, error, may_cancel] = evidence;
  if (!error) {
    // A stiff link hides B in balanced units, so x^H B x must also be noise against the masses that x moves.
    if (!(std::abs(mass.value) < noise.level() * mass.uncancelled)) return Nature::kFinite;
    return annihilated ? Nature::kSharedNull : Nature::kMassless;
  }
  const Real size = std::abs(stiffness.value);
  if (noise.swapped) {
    // A mu with no right digit is zero if the user's v^H B v has cancelled, and not if it is v^H A v that is uncertain.
    const bool is_zero =
        !has_a_digit(size, *error) && size <= std::max(kRootEpsilon, noise.level()) * stiffness.uncancelled;
    if (!std::isfinite(1 / size)) return Nature::kInfinite;
    return !is_zero                                    ? Nature::kFinite
           : is_frail(size, *error, noise.input_error) ? Nature::kUndetermined
                                                       : Nature::kInfinite;
  }
  if (kErrorMargin * noise.of_mass().input_error * mass.uncancelled >= mass.value) return Nature::kMassless;
  return may_cancel && is_reaction(pencil, size, *error) ? Nature::kInfinite : Nature::kFinite;
}

Index drop_infinite_values(const Pencil& pencil, Outcome& outcome, const std::function<Index()>& count_infinite) {
  std::vector<Nature> natures(outcome.pairs.values.size());
  for (Index j = 0; j < length(natures); ++j) natures[j] = classify(pencil, evidence_on(outcome, j));
  const Pairs& pairs = outcome.pairs;
  const Indices open =
      sorted_by(indices_where(length(natures), [&](Index j) { return natures[j] == Nature::kUndetermined; }),
                [&](Index j) { return std::abs(pairs.values[j]) / pairs.errors[j].value; });
  const Index missing =
      open.empty() ? 0 : count_infinite() - std::count(natures.begin(), natures.end(), Nature::kInfinite);
  for (Index k = 0; k < length(open); ++k) natures[open[k]] = k < missing ? Nature::kInfinite : Nature::kFinite;
  outcome.pairs.keep(indices_where(length(natures), [&](Index j) { return natures[j] == Nature::kFinite; }));
  const Index dropped = length(natures) - length(outcome.pairs.values);
  const Index massless = std::count(natures.begin(), natures.end(), Nature::kMassless);
  outcome.rank = std::min(outcome.rank, pencil.order - massless);
  if (outcome.finite) *outcome.finite -= dropped;
  return dropped;
}

Real noise_in_stiffness(const Pencil& pencil, Real level, const Evidence& evidence, Real next) {
  // The difference of two near copies varies faster than either, so its x^H A x may exceed its share by this factor.
  constexpr Real kRoughness = 16;
  const Form &stiffness = evidence.stiffness, &mass = evidence.mass;
  const Real share = mass.uncancelled > 0 ? std::abs(mass.value) / mass.uncancelled : 0;
  // Where nothing cancels in B, the direction is a light mass, unless its rows are as small in A.
  if (share > kRoughness * level)
    return kRoughness * std::min(pencil.sizes().typical() * std::abs(mass.value),
                                 level * pencil.a.norm() / pencil.sizes().heaviest());
  // Where the eigenvalues of B fall smoothly through the level, those just below it are real, and the roughest of all.

  const Real least = next < kRoughness * kRoughness * level ? kRoughness * level : level;
  return std::max(least, std::min(kRoughness * kRoughness * share, std::sqrt(level))) * stiffness.uncancelled;
}

void mark_undetermined(Outcome& outcome, Real noise) {
  Pairs& pairs = outcome.pairs;
  Reals values = pairs.values;
  for (const Reals* more : {&outcome.unwanted, &outcome.unsampled})
    values.insert(values.end(), more->begin(), more->end());
  const Neighbours neighbours(values, pairs.value_errors(), noise);
  for (Index j = 0; j < length(pairs.values); ++j) {
    PairError& error = pairs.errors[j];
    const Real scale = outcome.pole ? error.mass / error.stiffness : error.stiffness / error.mass;
    error.undetermined = neighbours.confuse(pairs.values[j], error.value, scale);
  }
}

Indices frail_pairs(const Outcome& outcome, const Noise& noise) {
  const Real level = std::max(error_of_entries(outcome, noise), noise.shown());
  return indices_where(length(outcome.pairs.values),
                       [&](Index j) { return is_frail(as_solved(outcome, j), outcome.pairs.errors[j], level); });
}

// A quotient of noise can land anywhere. It does harm if its vector has no norm, or if it displaces sound values.
Indices ghosts(const Outcome& outcome, const Noise& noise) {
  const Indices frail = frail_pairs(outcome, noise);
  if (frail.empty()) return {};
  // A cut must not rest on the worst case: rounding errors add up entry by entry, and not to the norm of a matrix.
  const Real error = error_of_entries(outcome, noise);
  Reals values, errors;
  for (const PairError& sums : outcome.pairs.errors) {
    values.push_back(as_solved(outcome, length(values)));
    errors.push_back(value_error(kNormMargin * sums.first_order * sums.moved / sums.mass, error, sums.strained,
                                 sums.moved, values.back()) +
                     noise.shown_error(values.back()) * sums.moved);
  }
  const Neighbours neighbours(values, errors, noise.input_error);
  Indices found;
  for (Index j : frail) {
    const PairError& sums = outcome.pairs.errors[j];
    if (std::max({error, kErrorMargin * kEpsilon, kErrorMargin * noise.shown()}) * sums.moved > kLastDigit ||
        (neighbours.are_passed(values[j], errors[j]) &&
         neighbours.confuse(values[j], errors[j], sums.stiffness / sums.mass)))
      found.push_back(j);
  }
  return found;
}

}  // namespace densesi
