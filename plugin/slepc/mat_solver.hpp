// The dense Hermitian factorization as a MatSolverType, with the inertia that spectrum slicing needs.
#pragma once

namespace densesi {

void register_mat_solver();

}  // namespace densesi
