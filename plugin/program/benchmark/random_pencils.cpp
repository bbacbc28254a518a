#include "program/benchmark/random_pencils.hpp"

#include <random>

#include "base/blas.hpp"

namespace densesi {
namespace {

Array<Scalar> gaussian(Index rows, Index cols, unsigned seed) {
  std::mt19937_64 engine(seed);
  std::normal_distribution<Real> normal;
  Array<Scalar> g(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    std::generate_n(g.column(j), rows, [&] {
      const Real real = normal(engine);
      return from_parts(real, kComplex ? normal(engine) : 0);
    });
  }
  return g;
}

Owned<Mat> random_gram(Index n, Index spare, unsigned seed) {
  const Array<Scalar> lower(n, n);
  blas::herk(1, Op::kPlain, gaussian(n, n + spare, seed), 0, lower);
  return make_dense_mat(PETSC_COMM_WORLD, n, n,
                        [&](Index i, Index j) { return i < j ? conjugate(lower(j, i)) : lower(i, j); });
}

}  // namespace

MatPair random_definite(Index n, Index spare) { return {random_gram(n, spare, 1), random_gram(n, spare, 2)}; }

MatPair random_indefinite(Index n, Index spare) {
  const Array<Scalar> g = gaussian(n, n, 3);
  return {make_dense_mat(PETSC_COMM_WORLD, n, n, [&](Index i, Index j) { return g(i, j) + conjugate(g(j, i)); }),
          random_gram(n, spare, 2)};
}

}  // namespace densesi
