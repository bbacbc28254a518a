// The last stage: the answer against the pencil as given.
#pragma once

#include "method/pencil/pairs.hpp"
#include "method/pencil/pencil.hpp"

namespace densesi {

// Whether anything was judged to be noise or infinite, or results were joined. Only then can a pair be lost.
bool needs_counting(const Report& report, Index order);

// Measures pairs that were found in a simpler pencil. If only their backward errors are to be measured, the others stay
// those of that pencil.
void measure_again(const Pencil& pencil, bool backward_only, Outcome& outcome);

// Drops the pairs whose values cannot be told from infinity: their mass is noise, or the reaction of a constraint.
// Returns their number. They must be measured.
Index drop_infinite_values(const Pencil& pencil, Real error_of_b, Outcome& outcome);

}  // namespace densesi
