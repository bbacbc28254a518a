#include "backend/lapack/stock.hpp"

#include "base/fortran.hpp"
#include "matrix/entrywise.hpp"

namespace densesi::stock {

DENSESI_SCALAR_ROUTINE(xpotrf, dpotrf, zpotrf, char, BlasInt, Scalar*, BlasInt, BlasInt*);
DENSESI_SCALAR_ROUTINE(xhetrd, dsytrd, zhetrd, char, BlasInt, Scalar*, BlasInt, Real*, Real*, Scalar*, Scalar*, BlasInt,
                       BlasInt*);
DENSESI_SCALAR_ROUTINE(xunmqr, dormqr, zunmqr, char, char, BlasInt, BlasInt, BlasInt, Scalar*, BlasInt, const Scalar*,
                       Scalar*, BlasInt, Scalar*, BlasInt, BlasInt*);
DENSESI_ROUTINE(dstedc, dstedc, char, BlasInt, Real*, Real*, Real*, BlasInt, Real*, BlasInt, BlasInt*, BlasInt,
                BlasInt*);

bool cholesky(Block<Scalar> m) { return call_with_info("xPOTRF", xpotrf, 'L', m.rows, m.data, m.stride) == 0; }

Tridiagonal tridiagonalize(Block<Scalar> a) {
  const Index steps = std::max<Index>(a.rows - 1, 0);
  Tridiagonal t{Reals(a.rows), Reals(steps), Scalars(steps)};
  call_with_workspace("xHETRD", xhetrd, 'L', a.rows, a.data, a.stride, t.diagonal.data(), t.below.data(), t.tau.data());
  return t;
}

void apply_reflectors(Block<Scalar> tails, const Scalars& tau, Block<Scalar> u) {
  if (tau.empty() || u.empty()) return;
  call_with_workspace("xUNMQR", xunmqr, 'L', 'N', length(tau), u.cols, length(tau), tails.data + 1, tails.stride,
                      tau.data(), u.data + 1, u.stride);
}

Matrix divide_and_conquer(const Layout& layout, Tridiagonal& t) {
  const Index n = length(t.diagonal), reals = 1 + 4 * n + n * n;
  const Array<Real> q(n, n), work(reals, 1);
  std::vector<BlasInt> integers(3 + 5 * n);
  if (call_with_info("DSTEDC", dstedc, 'I', n, t.diagonal.data(), t.below.data(), q.data, q.stride, work.data, reals,
                     integers.data(), length(integers)) != 0)
    fail(fault::kNoConvergence, "DSTEDC did not converge on a tridiagonal matrix of order ", n);
  Matrix vectors(layout, n, n);
  for_entries(vectors, [&](Scalar& entry, Index i, Index j) { entry = q(i, j); });
  return vectors;
}

}  // namespace densesi::stock
