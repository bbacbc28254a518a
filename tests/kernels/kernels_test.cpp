// The eigensolver and the products that stand in for LAPACK's.
#include "backend/lapack/hermitian_product.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

class Kernels : public OnBackend {
 protected:
  void expect_decomposed(const Dense& m, Index every = 1, Real share = 1) const {
    team_.run([&] {
      const std::unique_ptr<Spectrum> spectrum = backend_.decompose_for(share, matrix_of(m));
      Reals values = spectrum->values();
      const Indices chosen = indices_where(m.rows(), [&](Index j) { return j % every == 0; });
      const Dense u(spectrum->vectors(chosen));
      const Reals reference = eigenvalues_of(m);
      const Real norm = worst(reference);
      EXPECT_LE(worst((m * u - u * Dense::diagonal(pick(values, chosen))).column_lengths()), 1e-14 * norm);
      EXPECT_LE((u.adjoint() * u - Dense::identity(u.cols())).largest(), 1e-14);
      std::sort(values.begin(), values.end());
      EXPECT_LE((Dense::of_rows({values}) - Dense::of_rows({reference})).largest(), 3e-14 * norm);
    });
  }
};

TEST_F(Kernels, DecomposeRandomMatricesOfAwkwardOrders) {
  for (Index n : {1, 2, 3, 16, 17, 33, 100, 257}) expect_decomposed(random_.indefinite(n));
}

TEST_F(Kernels, DecomposeAMatrixLargeEnoughForInterpolatedMerges) { expect_decomposed(random_.indefinite(760)); }

TEST_F(Kernels, FormOnlyTheChosenVectors) { expect_decomposed(random_.indefinite(150), 7); }

TEST_F(Kernels, CarryAFewVectorsDownTheTreeHoweverManyTheyTurnOutToBe) {
  Dense glued = Dense::tridiagonal(315, 0, 1);
  for (Index i = 0; i < 315; ++i) glued(i, i) = static_cast<Real>(std::abs(i % 21 - 10));
  for (Index i = 21; i < 315; i += 21) glued(i, i - 1) = glued(i - 1, i) = 1e-10;
  for (const Dense& m : {random_.indefinite(129), random_.indefinite(530), Dense::identity(300), glued,
                         Dense::tridiagonal(300, 2, -1), random_.with_spectrum(falling(300, 25))}) {
    for (Index every : {1, 23}) expect_decomposed(m, every, 0);
  }
}

TEST_F(Kernels, DecomposeMatricesThatDeflate) {
  expect_decomposed(Dense(40, 40));
  expect_decomposed(Dense::identity(40));
  expect_decomposed(Dense::tridiagonal(128, 2, -1));
  expect_decomposed(random_.of_rank(90, 3));
  expect_decomposed(random_.with_spectrum(falling(200, 25)));
}

TEST_F(Kernels, DecomposeGluedWilkinsonMatrices) {
  Dense m = Dense::tridiagonal(420, 0, 1);
  for (Index i = 0; i < m.rows(); ++i) {
    m(i, i) = std::abs(i % 21 - 10.0);
    if (i % 21 == 0 && i > 0) m(i, i - 1) = m(i - 1, i) = 1e-9;
  }
  expect_decomposed(m);
}

TEST_F(Kernels, HermitianProductReadsOnlyTheLowerTriangle) {
  HermitianProduct multiply(403);
  for (Index n : {403, 402, 64, 9, 8, 1}) {
    const Dense m = random_.indefinite(n), x = random_.gaussian(n, 1);
    Dense lower = m, y(n, 1);
    for (Index j = 0; j < n; ++j) std::fill_n(&lower(0, j), j, Scalar(std::nan("")));
    multiply(lower.block(), x.block().data, y.block().data);
    EXPECT_LE((y - m * x).largest(), 1e-12);
  }
}

TEST_F(Kernels, ASmallProductIsExactInRowsOfAnySize) {
  for (const auto& [rows, cols] : {std::pair<Index, Index>{1, 1}, {70, 33}, {3, 1030}}) {
    const Real unit = kComplex ? std::sqrt(0.5) : 1;  // for entries of mean square 1
    const Dense units = Dense::diagonal(falling(rows, 200)), z = unit * random_.gaussian(rows, cols);
    const Dense angles = 4e-9 * unit / std::sqrt(cols) * random_.gaussian(cols, cols);
    team_.run([&] {
      const Matrix graded = matrix_of(units * z);
      backend_.add_small_product(graded, matrix_of(angles));
      const Dense error = Dense::diagonal(falling(graded.rows(), -200)) * (Dense(graded) - units * (z + z * angles));
      EXPECT_LE(error.largest(), 1e-14);
    });
  }
}

TEST_F(Kernels, EntriesMoveWithoutLoss) {
  const Dense m = random_.gaussian(75, 75);
  const Indices mixed = random_.permutation(75);
  team_.run([&] {
    EXPECT_EQ(Dense(take_principal(matrix_of(m), mixed)).entries(), m.part(mixed, mixed).entries());
    EXPECT_EQ(Dense(adjoint_of(matrix_of(m).columns(0, 40))).entries(), m.columns(range(40)).adjoint().entries());
  });
}

}  // namespace
}  // namespace densesi::test
