// LAPACK's own routines, in the shape of our kernels.
#pragma once

#include "backend/backend.hpp"
#include "backend/lapack/householder.hpp"

namespace densesi::stock {

bool cholesky(Block<Scalar> m);
Tridiagonal tridiagonalize(Block<Scalar> a);
void apply_reflectors(Block<Scalar> tails, const Scalars& tau, Block<Scalar> u);

// Returns all the eigenvectors, and leaves the eigenvalues in the diagonal.
Matrix divide_and_conquer(const Layout& layout, Tridiagonal& t);

}  // namespace densesi::stock
