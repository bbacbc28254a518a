#include "program/solve/participation.hpp"

#include "program/support/program.hpp"

namespace densesi {
namespace {

constexpr Real kRoundingOfSum = 1e-10;  // so that a fraction of 1 can be reached

}  // namespace

Participations participations_of(const Shapes& shapes, const Loads& loads) {
  return participations_of([&](Index k) { return shapes[k]; }, loads.empty() ? Reals() : shapes.masses(), loads);
}

bool fall_short_of(Real fraction, const Participations& participations) {
  return std::any_of(participations.begin(), participations.end(), [&](const Participation& each) {
    return each.total != 0 && (each.fractions.empty() || each.fractions.back() < fraction - kRoundingOfSum);
  });
}

bool carry_more_than(Real fraction, const Participations& participations) {
  return std::any_of(participations.begin(), participations.end(), [&](const Participation& each) {
    return !each.fractions.empty() && each.fractions.back() > fraction + kRoundingOfSum;
  });
}

Index modes_to_reach(Real fraction, const Participations& participations) {
  Index count = 0;

  for (const Participation& each : participations) {
    if (each.total == 0 || each.fractions.empty()) continue;
    const auto reached = std::find_if(each.fractions.begin(), each.fractions.end(),
                                      [&](Real sum) { return sum >= fraction - kRoundingOfSum; });
    count = std::max(count, std::min<Index>(reached - each.fractions.begin() + 1, length(each.fractions)));
  }
  if (count == 0 && !participations.front().fractions.empty())
    fail(PETSC_ERR_ARG_WRONG,
         "-mass_fraction needs mass, but r'Br is 0 in every direction. Check the directions and B");
  return count;
}

std::string describe_shortfall(Real fraction, const Participations& participations, bool lies_below_bound) {
  std::string carried;
  for (const Participation& each : participations) {
    if (each.fractions.empty() || !fall_short_of(fraction, {each})) continue;
    carried +=
        text(carried.empty() ? "" : ", ", formatted("%.6g", each.fractions.back()), " in direction ", each.number);
  }
  return text("the mass fraction ", formatted("%.6g", fraction), " is not reached: ",
              carried.empty() ? "there is no mode"
                              : text("all ", participations[0].fractions.size(), " modes carry only ", carried),
              lies_below_bound
                  ? ". The modes that -above leaves out carry the mass, as the rigid modes of a free structure do"
                  : ". The rest is held by supports and constraints, or lies in modes that are not selected");
}

}  // namespace densesi
