// One sign, or phase, for each eigenvector, whatever the selection, the back end and the number of ranks.
#pragma once

#include "matrix/matrix.hpp"
#include "method/pencil/pair_error.hpp"

namespace densesi {

// Makes the largest entry of each column real and positive; of several that tie to rounding, the first. Column k
// belongs to values[chosen[k]] and errors[k], which tell how much rounding it carries. Collective, in any layout.
void fix_phases(const View& vectors, const Reals& values, const Indices& chosen, const std::vector<PairError>& errors);

// The same for one vector on one process, with no allocation. It belongs to increasing[k].
void fix_phase(Scalar* vector, Index order, const Reals& increasing, Index k, const PairError& error);

}  // namespace densesi
