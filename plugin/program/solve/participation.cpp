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

Index modes_to_reach(Real fraction, const Participations& participations) {
  Index count = 0;
  std::string short_of_it;
  for (const Participation& each : participations) {
    if (each.total == 0 || each.fractions.empty()) continue;
    const auto reached = std::find_if(each.fractions.begin(), each.fractions.end(),
                                      [&](Real sum) { return sum >= fraction - kRoundingOfSum; });
    count = std::max(count, std::min<Index>(reached - each.fractions.begin() + 1, length(each.fractions)));
    if (reached != each.fractions.end()) continue;
    short_of_it +=
        text(short_of_it.empty() ? "" : ", ", formatted("%.6g", each.fractions.back()), " in direction ", each.number);
  }
  if (count == 0 && !participations.front().fractions.empty())
    fail(PETSC_ERR_ARG_WRONG,
         "-mass_fraction needs mass, but r'Br is 0 in every direction. Check the directions and B");
  if (!short_of_it.empty()) {
    print_note(text("the mass fraction ", formatted("%.6g", fraction), " is not reached: all ", count,
                    " modes carry only ", short_of_it,
                    ". The rest is held by supports and constraints, or lies in modes that are not selected"));
  }
  return count;
}

}  // namespace densesi
