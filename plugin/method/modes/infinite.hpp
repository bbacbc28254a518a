// The part of the problem that has no finite eigenvalues.
#pragma once

#include "method/factors/mass_factor.hpp"
#include "method/factors/shifted_factor.hpp"
#include "method/pairs.hpp"

namespace densesi {

// The dimension of the null space that A and B share, read from the pivots of A - sigma B that are rounding error.
Index common_null_dimension(const Pencil& pencil, const ShiftedFactor& factor, const MassFactor& mass);

// Which pairs are huge only through rounding error in the factorization. Ill-conditioned constraints cause them.
std::vector<bool> lost_in_rounding(const Pencil& pencil, const ShiftedFactor& factor, const Pairs& pairs);

// An orthonormal basis of the null space of B less the common one, by decreasing |v^H A v|. Cb must be a trapezoid.
Matrix infinite_eigenvectors(const Pencil& pencil, const MassFactor& mass, Index common_null);

}  // namespace densesi
