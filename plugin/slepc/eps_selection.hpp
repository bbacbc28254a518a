// Turns nev, which, target, interval, threshold and region into a choice of eigenpairs.
#pragma once

#include "api/solve.hpp"
#include "slepc/eps_type.hpp"

namespace densesi {

bool asks_for_interval(EPS eps);

// Fills in which and nev as Krylov-Schur does, but that a region alone asks for all that is in it.
void settle_what_is_wanted(EPS eps);

// Unsets a which that the program did not choose, so that it is chosen afresh for a new ST, region or solver.
void withdraw_default_which(EPS eps);

// Sets the comparison by which SLEPc sorts the pairs.
void settle_order(EPS eps);

// What the method must compute: all that may be wanted.
Wanted wanted_by(EPS eps);

// The pairs to return, best first. Collective.
Indices select_pairs(EPS eps, Solution& solution);

}  // namespace densesi
