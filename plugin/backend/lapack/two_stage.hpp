// Reduction to tridiagonal form by way of a band (Bischof, Lang and Sun, ACM Trans. Math. Softw. 26, 2000).
//
// It is not bound by memory as the direct reduction is, but the way back costs twice as much. So it pays for some
// of the vectors of a large matrix. LAPACK's xHETRD_2STAGE has no way back at all.
#pragma once

#include "backend/lapack/householder.hpp"

namespace densesi {

// For a matrix of this order, and this share of its eigenvectors.
bool two_stages_pay(Index order, Real share);

// As tridiagonalize() and apply_reflectors(), but the reflectors fill both triangles of a.
Tridiagonal tridiagonalize_in_two_stages(Block<Scalar> a);
void apply_two_stages(Block<Scalar> reflectors, const Scalars& tau, Block<Scalar> u);

}  // namespace densesi
