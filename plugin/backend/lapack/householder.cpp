#include "backend/lapack/householder.hpp"

#include "backend/lapack/hermitian_product.hpp"
#include "backend/negligible.hpp"
#include "base/blas.hpp"

namespace densesi {
namespace {

// Reduces the first width columns of a, and updates the rest. The panel holds v0, w0, v1, w1, ..., where the update
// is the sum of v w^H + w v^H; interleaved, one gemv serves both kinds.
void reduce_panel(Block<Scalar> a, Index width, Block<Scalar> panel, HermitianProduct& multiply, Real* diagonal,
                  Real* below, Scalar* tau) {
  const Index n = a.rows;
  Scalars weights(2 * width);
  for (Index k = 0; k < width; ++k) {
    for (Index j = 0; j < 2 * k; ++j) weights[j] = conjugate(panel(k, j ^ 1));
    blas::gemv(-1, Op::kPlain, panel.block(k, 0, n - k, 2 * k), weights.data(), 1, &a(k, k));
    diagonal[k] = std::real(a(k, k));

    const Index m = n - k - 1;
    Scalar* column = &a(k + 1, k);
    tau[k] = make_reflector(column, m);
    below[k] = std::real(column[0]);
    Scalar *v = &panel(k + 1, 2 * k), *w = &panel(k + 1, 2 * k + 1);
    std::copy_n(column, m, v);
    v[0] = 1;

    const Block<Scalar> earlier = panel.block(k + 1, 0, m, 2 * k);
    blas::gemv(1, Op::kAdjoint, earlier, v, 0, weights.data());
    for (Index j = 0; j < 2 * k; j += 2) std::swap(weights[j], weights[j + 1]);
    multiply(a.block(k + 1, k + 1, m, m), v, w);
    blas::gemv(-1, Op::kPlain, earlier, weights.data(), 1, w);
    Scalar dot = 0;
    blas::gemv(1, Op::kAdjoint, {v, m, 1, m}, w, 0, &dot);
    const Real correction = squared(tau[k]) * std::real(dot) / 2;
    for (Index i = 0; i < m; ++i) w[i] = tau[k] * w[i] - correction * v[i];
    drop_negligible(w, m);
  }
  const Index rest = n - width;
  blas::subtract_her2k({&panel(width, 0), rest, width, 2 * panel.stride},
                       {&panel(width, 1), rest, width, 2 * panel.stride}, a.block(width, width, rest, rest));
}

}  // namespace

Tridiagonal tridiagonalize(Block<Scalar> a) {
  const Index n = a.rows, steps = std::max<Index>(n - 1, 0);
  Tridiagonal t{Reals(n), Reals(steps), Scalars(steps)};
  if (n == 0) return t;
  const Index widest = n < 256 ? 16 : 32;
  const Array<Scalar> panel(n, 2 * widest);
  HermitianProduct multiply(n);
  for (Index k = 0; k < steps; k += widest) {
    reduce_panel(a.block(k, k, n - k, n - k), std::min(widest, steps - k), panel.block(k, 0, n - k, panel.cols),
                 multiply, &t.diagonal[k], &t.below[k], &t.tau[k]);
  }
  t.diagonal[n - 1] = std::real(a(n - 1, n - 1));
  return t;
}

}  // namespace densesi
