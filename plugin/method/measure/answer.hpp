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

}  // namespace densesi
