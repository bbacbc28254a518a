// The errors of pairs in the pencil that they were lifted to.
#pragma once

#include "method/pencil/pairs.hpp"
#include "method/pencil/pencil.hpp"

namespace densesi {

// Measures pairs that were found in a simpler pencil. If only their backward errors are to be measured, the others stay
// those of that pencil.
void measure_again(const Pencil& pencil, bool backward_only, Outcome& outcome);

}  // namespace densesi
