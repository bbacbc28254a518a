// Cholesky's factorization and triangular solves, by halving.
//
// Nearly all flops go to gemm and herk, and none to what lies outside the envelope. The small triangles that remain
// are solved by plain substitution in lanes: the xTRSM of OpenBLAS runs them at a fifth of the rate of its gemm.
#pragma once

#include "base/blas.hpp"
#include "matrix/matrix.hpp"

namespace densesi::triangular {

// As in Backend, for matrices on one rank.
bool cholesky(const View& m);
void solve(Op op, const View& lower, const View& x);

// x = x lower^-1, for a full triangle of a few hundred rows at most
void solve_from_right(Block<Scalar> lower, Block<Scalar> x);

}  // namespace densesi::triangular
