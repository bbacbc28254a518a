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
    return is_zero || !std::isfinite(1 / size) ? Nature::kInfinite : Nature::kFinite;
  }
  if (kErrorMargin * noise.of_mass().input_error * mass.uncancelled >= mass.value) return Nature::kMassless;
  return may_cancel && is_reaction(pencil, size, *error) ? Nature::kInfinite : Nature::kFinite;
}

Index drop_infinite_values(const Pencil& pencil, Outcome& outcome) {
  std::vector<Nature> natures(outcome.pairs.values.size());
  for (Index j = 0; j < length(natures); ++j) natures[j] = classify(pencil, evidence_on(outcome, j));
  outcome.pairs.keep(indices_where(length(natures), [&](Index j) { return natures[j] == Nature::kFinite; }));
  const Index dropped = length(natures) - length(outcome.pairs.values);
  const Index massless = std::count(natures.begin(), natures.end(), Nature::kMassless);
  outcome.rank = std::min(outcome.rank, pencil.order - massless);
  if (outcome.finite) *outcome.finite -= dropped;
  return dropped;
}

Real noise_in_stiffness(const Pencil& pencil, const Evidence& evidence) {
  // The difference of two near copies varies faster than either, so its x^H A x may exceed its share by this factor.
  constexpr Real kRoughness = 16;
  const Form &stiffness = evidence.stiffness, &mass = evidence.mass;
  const Real level = pencil.noise.cut(), share = mass.uncancelled > 0 ? mass.value / mass.uncancelled : 0;
  // Where nothing cancels in B, the direction is a light mass, unless its rows are as small in A.
  if (share > kRoughness * level) {
    const Reals& masses = pencil.sizes().masses();
    const Real heaviest = *std::max_element(masses.begin(), masses.end());
    return kRoughness * std::min(pencil.sizes().typical() * mass.value, level * pencil.a.norm() / heaviest);
  }
  // Where the eigenvalues of B fall smoothly through the level, those just below it are real, and the roughest of all.
  return std::max(kRoughness * level, std::min(kRoughness * kRoughness * share, std::sqrt(level))) *
         stiffness.uncancelled;
}

}  // namespace densesi
