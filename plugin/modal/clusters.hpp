// Equal eigenvalues, whose modes may be mixed at will.
#pragma once

#include "modal/participation.hpp"

namespace densesi {

// The places of the values that their errors cannot tell apart: two or more in each list, in increasing order.
// If the data are exact, values that are all zero but for rounding need no larger one beside them to show it.
std::vector<Indices> clusters_of(const Reals& values, const Reals& errors, bool exact);

// Turns the modes of a cluster so that the first carries all of the first load, the next all that is left of the
// second, and so on. masses are their v^H B v, and become 1 or -1. Returns false and changes nothing if they differ in
// sign, or carry no load.
bool align_with(const Loads& loads, std::vector<Shape>& modes, Reals& masses);

// How many of the lowest magnitudes lie so far below the next that they look like those of rigid modes.
Index count_rigid_looking(const Reals& increasing_magnitudes);

}  // namespace densesi
