// For a Krylov method, which works in the user's unknowns: those on which a pencil is regular.
#pragma once

#include "method/pencil/pencil.hpp"

namespace densesi {

// One is left out for each direction that A and B share as a null vector, or that is noise in both. No solve follows to
// show a ghost, so the cut is made beforehand, at the worst that rounding can do.
Indices regular_unknowns(const Pencil& pencil);

}  // namespace densesi
