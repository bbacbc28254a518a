// An order of the unknowns that gathers the nonzeros of sparse Hermitian matrices in a narrow band.
#pragma once

#include "matrix/matrix.hpp"

namespace densesi {

// Reverse Cuthill-McKee on the union of the patterns, which must be sparse. Collective.
Indices banding_order(const std::vector<View>& matrices);

}  // namespace densesi
