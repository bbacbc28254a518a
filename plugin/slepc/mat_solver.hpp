// The dense Hermitian factorization as a MatSolverType, with the inertia that spectrum slicing needs.
#pragma once

#include <petscmat.h>

#include "api/shifted_inverse.hpp"

namespace densesi {

void register_mat_solver();

// Has the next numeric factorization of a factor of this type take over these factors, and compute none.
void supply_factors(Mat factor, std::shared_ptr<const ShiftedInverse> inverse);

}  // namespace densesi
