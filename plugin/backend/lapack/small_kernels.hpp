// Kernels for matrices that fit in the cache. They allocate nothing and call no BLAS, whose calls would cost more than
// their work and might start threads. So they may run side by side.
#pragma once

#include "base/local.hpp"

namespace densesi::small {

// Each matrix is square, and lies in an array whose rows and columns are padded with zeros to a multiple of this.
inline constexpr Index kPadding = 4;

// c = a b, with the padding
void multiply(Block<Scalar> a, Block<Scalar> b, Block<Scalar> c);

// Overwrites b with its Cholesky factor L, and sets g = L^-H. Returns false if b is not positive definite.
bool invert_factor(Block<Scalar> b, Block<Scalar> g);

// For m = U diag(values) U^H, sets v = v U and destroys m. The values come in no order. The work has room for 3 padded
// columns. Returns false if the iteration does not converge.
bool diagonalise(Block<Scalar> m, Block<Scalar> v, Real* values, Scalar* work);

}  // namespace densesi::small
