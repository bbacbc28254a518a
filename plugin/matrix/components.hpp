// The sets of unknowns that no entry couples.
#pragma once

#include "matrix/matrix.hpp"

namespace densesi {

// Each in increasing order, and the smallest first. Collective. A full first column settles it at once.
std::vector<Indices> uncoupled_parts(const std::vector<View>& matrices);

}  // namespace densesi
