// How much of the mass each mode carries. All of it is collective.
#pragma once

#include "program/solve/shapes.hpp"

namespace densesi {

Participations participations_of(const Shapes& shapes, const Loads& loads);

// Whether all the modes together miss the fraction in a direction that has mass.
bool fall_short_of(Real fraction, const Participations& participations);

// Whether they exceed it in some direction.
bool carry_more_than(Real fraction, const Participations& participations);

// How many modes reach the fraction in each direction that has mass, or all if they fall short.
Index modes_to_reach(Real fraction, const Participations& participations);

// How far they get, if they fall short.
std::string describe_shortfall(Real fraction, const Participations& participations, bool lies_below_bound);

}  // namespace densesi
