#include "method/pencil/balance.hpp"

#include <cmath>

#include "base/stage.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

// Stands for infinity, which would turn a zero entry into NaN.
constexpr Real kUnbounded = 1e150;

// Weights that are right to this factor cost no digit.
constexpr Real kSettled = 2;

// Multipliers that act on multipliers go no deeper in practice.
constexpr int kMostWaves = 4;

template <class Function>
Reals tabulate(Index count, const Function& function) {
  Reals values(count);
  for (Index i = 0; i < count; ++i) values[i] = function(i);
  return values;
}

Real reciprocal(Real size) { return std::min(1 / size, kUnbounded * kUnbounded); }

bool is_settled(const Reals& needed, const Reals& present) {
  return std::equal(needed.begin(), needed.end(), present.begin(), [](Real x, Real y) { return x <= kSettled * y; });
}

}  // namespace

Balance::Balance(Reals a_diagonal, Reals b_diagonal, std::function<Reals(const Reach&)> reach)
    : stiffness_(std::move(a_diagonal)), masses_(std::move(b_diagonal)), reach_(std::move(reach)) {
  const StageScope stage(Stage::kCheck);
  const Index n = length(masses_);
  for (Real& size : stiffness_) size = std::abs(size);
  for (Real& size : masses_) size = std::abs(size);
  const Reals all(n, kUnbounded);
  dominated_ =
      is_settled(reach_({all, all, tabulate(n, [&](Index i) { return reciprocal(stiffness_[i]); })}), stiffness_);
  if (dominated_) {
    find_ratios(stiffness_);
    return;
  }
  stiffness_ = shared(stiffness_, masses_);
  // Massless unknowns lend the masses stiffness, also through multipliers. In a mixed method that is all they have; and
  // a tiny diagonal under a multiplier, or a penalty behind one, gives the highest modes.
  Reals springs = tabulate(n, [&](Index i) { return masses_[i] == 0 ? stiffness_[i] : 0; });
  for (int wave = 0; wave < kMostWaves; ++wave) {
    const Reals needed = absorbed(springs, [&](Index i) { return masses_[i] == 0 && springs[i] == 0; });
    springs = tabulate(n, [&](Index i) { return masses_[i] == 0 && springs[i] == 0 ? needed[i] : springs[i]; });
  }
  // Those that have none and are coupled to each other share that coupling, in the ratio of their ties to the masses.
  const auto is_slack = [&](Index i) { return masses_[i] == 0 && springs[i] == 0; };
  if (!indices_where(n, is_slack).empty()) {
    const Reals ties = absorbed(masses_, is_slack),
                mutual = shared(tabulate(n, [&](Index i) { return is_slack(i) ? 0 : kUnbounded; }),
                                tabulate(n, [&](Index i) { return is_slack(i) ? ties[i] : 0; }));
    springs = tabulate(n, [&](Index i) { return is_slack(i) ? mutual[i] : springs[i]; });
  }
  const Reals lent = absorbed(springs, [&](Index i) { return masses_[i] > 0; });
  stiffness_ = tabulate(n, [&](Index i) { return stiffness_[i] > 0 ? stiffness_[i] : lent[i]; });
  find_ratios(lent);
}

Reals Balance::absorbed(const Reals& others, const std::function<bool(Index)>& in_set) const {
  const Index n = length(others);
  if (*std::max_element(others.begin(), others.end()) == 0) return stiffness_;
  const Reals needed = reach_({tabulate(n, [&](Index i) { return in_set(i) ? kUnbounded : 0; }), Reals(n, kUnbounded),
                               tabulate(n, [&](Index i) { return others[i] > 0 ? reciprocal(others[i]) : 0; })});
  return tabulate(n, [&](Index i) { return std::max(stiffness_[i], needed[i]); });
}

// Two unknowns share a coupling so that both get the same ratio to their measure, unless one is stiff enough to bear
// more.
Reals Balance::shared(const Reals& own, const Reals& measures) const {
  constexpr int kMostSweeps = 12;  // each halves the logarithm of what is wrong
  const Index n = length(own);
  Reals sizes = own;
  Reach weights{tabulate(n, [&](Index i) { return std::sqrt(measures[i]); }), {}, {}};
  weights.y = tabulate(n, [&](Index i) { return measures[i] > 0 ? 1 / weights.x[i] : 0; });
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    weights.z = tabulate(n, [&](Index i) { return reciprocal(sizes[i]); });
    Reals needed = reach_(weights);
    for (Index i = 0; i < n; ++i) needed[i] = std::max(needed[i], own[i]);
    if (is_settled(needed, sizes) && is_settled(sizes, needed)) break;
    for (Index i = 0; i < n; ++i) sizes[i] = sweep == 0 ? needed[i] : std::sqrt(sizes[i]) * std::sqrt(needed[i]);
  }
  return sizes;
}

void Balance::find_ratios(const Reals& stiffest) {
  Reals ratios;
  Real highest = 0;
  for (Index i = 0; i < length(masses_); ++i) {
    if (stiffness_[i] == 0 || masses_[i] == 0) continue;
    ratios.push_back(std::clamp(stiffness_[i] / masses_[i], 1 / kLargestScale, kLargestScale));
    highest = std::max(highest, stiffest[i] / masses_[i]);
  }
  if (ratios.empty()) return;
  std::sort(ratios.begin(), ratios.end());
  lowest_ = ratios.front();
  typical_ = ratios[ratios.size() / 4];  // penalties and masses that are noise may make up the upper half
  highest_ = std::clamp(highest, ratios.back(), kLargestScale);
}

Reals Balance::weights(Real scale) const {
  const Index n = length(masses_);
  const auto massless = [&](Index i) { return masses_[i] == 0; };
  Reals weights = tabulate(n, [&](Index i) { return stiffness_[i] + scale * masses_[i]; });
  if (!dominated_ && !indices_where(n, massless).empty()) {
    // A massless unknown bears all of its couplings to the masses, and a multiplier those to any other unknown.
    const auto raise = [&](const Reals& needed) {
      for (Index i = 0; i < n; ++i) weights[i] = std::max(weights[i], needed[i]);
    };
    const auto weightless = [&](Index i) { return weights[i] == 0; };
    // The masses grow with the scale, and a multiplier that acts on one shrinks with them. It shrinks no faster for a
    // coupling that is noise, or the massless unknowns that it holds would have to bear their whole coupling.
    Reals least = absorbed(tabulate(n, [&](Index i) { return massless(i) ? weights[i] : 0; }), weightless);
    for (Index i = 0; i < n; ++i) least[i] = weightless(i) ? least[i] * std::min(1.0, typical_ / scale) : 0;
    raise(absorbed(tabulate(n, [&](Index i) { return massless(i) ? 0 : weights[i]; }), massless));
    raise(tabulate(n, [&](Index i) { return weightless(i) ? 0 : least[i]; }));
    for (int wave = 0; wave < kMostWaves && !indices_where(n, weightless).empty(); ++wave) {
      raise(absorbed(weights, weightless));
    }
    weights = shared(weights, tabulate(n, [&](Index i) { return !massless(i) ? 0 : weightless(i) ? 1 : weights[i]; }));
  }
  // A row of zeros is right in any unit.
  return tabulate(n, [&](Index i) {
    return weights[i] == 0 ? 1 : std::clamp(weights[i], 1 / (kUnbounded * kUnbounded), kUnbounded * kUnbounded);
  });
}

Reals Balance::units(Real scale) const {
  Reals units = weights(scale);
  for (Real& unit : units) unit = 1 / std::sqrt(unit);
  return units;
}

Reals Balance::mass_units() const {
  return tabulate(length(masses_), [&](Index i) { return masses_[i] > 0 ? 1 / std::sqrt(masses_[i]) : 1; });
}

Reals Balance::units_if_uneven(Real scale) const {
  constexpr Real kEvenUnits = 16;  // the rows of a random matrix differ by less, and gain nothing from scaling
  Reals balanced = units(scale);
  const auto [least, most] = std::minmax_element(balanced.begin(), balanced.end());
  return balanced.empty() || *most <= kEvenUnits * *least ? Reals() : balanced;
}

}  // namespace densesi
