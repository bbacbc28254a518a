// Turns nev, which, target, interval and region into a choice of eigenpairs.
#pragma once

#include "method/wanted.hpp"
#include "slepc/eps_type.hpp"

namespace densesi {

bool asks_for_interval(EPS eps);

// What the method must compute: all that may be wanted.
Wanted wanted_by(EPS eps);

// The pairs to return, best first. Collective.
Indices select_pairs(EPS eps, Solution& solution);

}  // namespace densesi
