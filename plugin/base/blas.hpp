// The BLAS on blocks, with sizes taken from the blocks and flops counted.
#pragma once

#include "base/local.hpp"

namespace densesi {

enum class Op : char { kPlain = 'N', kAdjoint = kComplex ? 'C' : 'T' };

// Real flops in one multiply-add of two scalars.
inline constexpr Real kMultiplyAdd = kComplex ? 8 : 2;

namespace blas {

// c = alpha op(a) op(b) + beta c
void gemm(Scalar alpha, Op op_a, Block<Scalar> a, Op op_b, Block<Scalar> b, Scalar beta, Block<Scalar> c);

// c = a b + beta c, in real arithmetic whatever the scalar type
void real_gemm(Block<Real> a, Block<Real> b, Real beta, Block<Real> c);

// y = alpha op(a) x + beta y
void gemv(Scalar alpha, Op op, Block<Scalar> a, const Scalar* x, Scalar beta, Scalar* y);

// The lower triangle of c = alpha op(a) op(a)^H + beta c
void herk(Real alpha, Op op, Block<Scalar> a, Real beta, Block<Scalar> c);

// The lower triangle of c -= a b^H + b a^H
void subtract_her2k(Block<Scalar> a, Block<Scalar> b, Block<Scalar> c);

// x = op(lower)^-1 x, and x = x lower^-1
void solve_left(Op op, Block<Scalar> lower, Block<Scalar> x);
void solve_right(Block<Scalar> lower, Block<Scalar> x);

}  // namespace blas
}  // namespace densesi
