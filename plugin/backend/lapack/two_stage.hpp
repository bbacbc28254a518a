// Reduction to tridiagonal form by way of a band (Bischof, Lang and Sun, ACM Trans. Math. Softw. 26, 2000).
//
// It is not bound by memory as the direct reduction is, but the way back costs far more. So it pays for a few vectors
// of a large matrix. LAPACK's xHETRD_2STAGE has no way back at all.
#pragma once

#include "backend/lapack/householder.hpp"

namespace densesi {

// As tridiagonalize() and apply_reflectors(), but the reflectors fill both triangles of a.
Tridiagonal tridiagonalize_in_two_stages(Block<Scalar> a);
void apply_two_stages(Block<Scalar> reflectors, const Scalars& tau, Block<Scalar> u);

}  // namespace densesi
