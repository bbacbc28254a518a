#include "program/solve/choice.hpp"

#include "modal/frequency.hpp"
#include "program/solve/participation.hpp"
#include "program/support/program.hpp"

namespace densesi {
namespace {

std::optional<Real> real_option(const char* name) {
  const std::string given = string_option(name);
  if (given.empty()) return std::nullopt;
  const std::optional<Real> value = parse_real(given);
  if (!value || !std::isfinite(*value))
    fail(PETSC_ERR_ARG_WRONG, "the option ", name, " takes a number, but has ", excerpt(given));
  return value;
}

}  // namespace

bool steers_solver() {
  return !(string_option("-above") + string_option("-mass_fraction") + string_option("-hz_target")).empty();
}

Choice::Choice()
    : above(real_option("-above")), mass_fraction(real_option("-mass_fraction")), hz_target(real_option("-hz_target")) {
  if (mass_fraction && !(*mass_fraction > 0 && *mass_fraction <= 1)) {
    fail(PETSC_ERR_ARG_OUTOFRANGE,
         "the option -mass_fraction takes a fraction above 0 and up to 1, such as 0.9, but has ", *mass_fraction);
  }
}

Indices Choice::among(const Listed& listed, const std::vector<Indices>& clusters,
                      const Participations& participations) const {
  Indices chosen = range(length(listed.indices));
  if (hz_target)
    chosen = sorted_by(chosen, [&](Index k) { return std::abs(hertz_of(listed.pairs.values[k]) - *hz_target); });
  Index count = mass_fraction ? modes_to_reach(*mass_fraction, participations) : length(chosen);
  for (const Indices& cluster : clusters) {
    if (mass_fraction && cluster.front() < count) count = std::max(count, cluster.back() + 1);
  }
  chosen.resize(wanted > 0 ? std::min(count, wanted) : count);
  std::sort(chosen.begin(), chosen.end());
  for (const Indices& cluster : clusters) {
    auto next = cluster.begin();
    if (count_among(cluster, chosen) == length(cluster)) continue;
    for (Index& k : chosen) k = std::binary_search(cluster.begin(), cluster.end(), k) ? *next++ : k;
    std::sort(chosen.begin(), chosen.end());
  }
  return chosen;
}

Real Choice::reach_from(Real point, const Reals& chosen) const {
  Real reach = 0;
  for (Real value : chosen) {
    reach = std::max(reach, std::abs(value - point));
    if (!hz_target) continue;
    const Real mirrored = value_at(2 * *hz_target - hertz_of(value));
    reach = std::max(reach, std::abs(mirrored - point));
  }
  return reach;
}

Index count_among(const Indices& cluster, const Indices& increasing) {
  return std::count_if(cluster.begin(), cluster.end(),
                       [&](Index k) { return std::binary_search(increasing.begin(), increasing.end(), k); });
}

void note_cuts(const std::vector<Indices>& clusters, const Indices& chosen, Listed& listed) {
  for (const Indices& cluster : clusters) {
    const Index inside = count_among(cluster, chosen), outside = length(cluster) - inside;
    if (inside == 0 || outside == 0) continue;
    listed.notes.push_back(text("the count cuts a cluster of equal eigenvalues: pair ",
                                std::lower_bound(chosen.begin(), chosen.end(), cluster[inside - 1]) - chosen.begin(),
                                " equals one that is not listed. Give -eps_nev ", length(chosen) + outside,
                                " or more"));
  }
}

}  // namespace densesi
