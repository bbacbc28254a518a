// How much of the mass each mode carries. All of it is collective.
#pragma once

#include "program/solve/shapes.hpp"

namespace densesi {

// A vector r of rigid motion.
struct Direction {
  Index number;  // in the names of the columns
  Scalars motion;
};

// From -directions or -dofs_per_node. Empty if neither is given.
std::vector<Direction> requested_directions(const LoadedPencil& pencil);

// The translations among the files' own degrees of freedom, each under its own number. Empty if there are none.
std::vector<Direction> labelled_directions(const LoadedPencil& pencil);

Loads loads_of(const MatPair& pencil, const std::vector<Direction>& directions);

Participations participations_of(const Shapes& shapes, const Loads& loads);

// Whether all the modes together miss the fraction in a direction that has mass.
bool fall_short_of(Real fraction, const Participations& participations);

// How many modes reach the fraction in each direction that has mass. If all fall short, a note says how far they get.
Index modes_to_reach(Real fraction, const Participations& participations);

}  // namespace densesi
