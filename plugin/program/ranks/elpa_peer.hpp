// ELPA's solver for a definite B, on densesi's process grid.
#pragma once

#include "program/benchmark/race.hpp"

namespace densesi {

// All pairs of dense Mats, by reduction in one stage or two. The clock leaves out the copies to and from ELPA's
// layout.
Contender elpa(const MatPair& pencil, int stages, Index block);

}  // namespace densesi
