// The factors, multiplied out again.
#include "matrix/indices.hpp"
#include "method/factor/mass_factor.hpp"
#include "method/factor/shifted_factor.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

// The orders lie around the block sizes of the factorizations and of the process grid.
class Factors : public OnBackend, public testing::WithParamInterface<Index> {
 protected:
  template <class Work>
  void with_pencil(const Dense& a, const Dense& b, const Work& work) const {
    team_.run([&] { work(Pencil(backend_, {matrix_of(a), matrix_of(b)})); });
  }

  void expect_rebuilt_b(const Dense& b, Index rank) const {
    with_pencil(Dense::identity(n_), b, [&](const Pencil& pencil) {
      const MassFactor mass = factor_mass(pencil);
      EXPECT_EQ(mass.rank(), rank);
      const Dense cb = Dense(mass.cb).part(inverse(mass.order), range(mass.rank()));
      EXPECT_LE((std::ldexp(1.0, pencil.b.exponent()) * cb * cb.adjoint() - b).largest(), 1e-14 * norm_of(b));
    });
  }

  // The factor offers only solves. But M = Ca Da Ca^H means that Ca = M Ca^-H Da.
  void expect_rebuilt_shifted(const Dense& a, const Dense& b, Real shift) {
    const Indices order = random_.permutation(n_);
    with_pencil(a, b, [&](const Pencil& pencil) {
      const ShiftedFactor factor = ShiftedFactor::any(pencil, pencil.scaled(shift), order);
      const Dense m = std::ldexp(1.0, -pencil.a.exponent()) * (a - shift * b), identity = Dense::identity(n_);
      const Reals values = eigenvalues_of(m);
      EXPECT_EQ(factor.positives(), values.end() - std::upper_bound(values.begin(), values.end(), 0.0));
      Reals signs(n_, -1);
      std::fill_n(signs.begin(), factor.positives(), 1);
      const Dense da = Dense::diagonal(signs), ca = m * Dense(factor.solve_adjoint(matrix_of(da)));
      EXPECT_LE((congruence(ca, da) - m).largest(), 1e-12 * norm_of(m));
      EXPECT_LE((Dense(factor.solve(matrix_of(ca), range(n_))) - identity).largest(), 1e-10);
    });
  }

  const Index n_ = GetParam();
};
INSTANTIATE_TEST_SUITE_P(, Factors, testing::Values(1, 2, 7, 9, 31, 33, 63, 64, 65, 127, 130, 258));

TEST_P(Factors, RebuildADefiniteB) { expect_rebuilt_b(random_.with_spectrum(falling(n_, 1)), n_); }

TEST_P(Factors, RebuildAnIllConditionedB) { expect_rebuilt_b(random_.with_spectrum(falling(n_, 11)), n_); }

TEST_P(Factors, RebuildASingularB) { expect_rebuilt_b(random_.of_rank(n_, (n_ + 1) / 2), (n_ + 1) / 2); }

TEST_P(Factors, RebuildADiagonalB) {
  const Indices mixed = random_.permutation(n_);
  expect_rebuilt_b(Dense::diagonal(falling((n_ + 1) / 2, 30)).padded(n_).part(mixed, mixed), (n_ + 1) / 2);
}

TEST_P(Factors, RebuildADefiniteShiftedMatrixOfEitherSign) {
  const Dense a = random_.with_spectrum(falling(n_, 3)), b = random_.with_spectrum(falling(n_, 1));
  expect_rebuilt_shifted(a, b, -2);
  expect_rebuilt_shifted(a, b, 30);
}

TEST_P(Factors, RebuildAnIndefiniteShiftedMatrix) {
  expect_rebuilt_shifted(random_.with_spectrum(random_.with_signs(falling(n_, 1))), random_.of_rank(n_, 1), 1e-4);
}

TEST_P(Factors, AZeroDiagonalTakesPivotsOfOrderTwo) {
  Dense m = random_.indefinite(n_);
  for (Index i = 0; i < n_; ++i) m(i, i) = 0;
  team_.run([&] {
    Matrix lower = matrix_of(m);
    const BlockPivots pivots = backend_.ldlt(lower);
    zero_above_diagonal(lower);
    Dense d = Dense::diagonal(pivots.diagonal);
    for (Index k = 0; k + 1 < n_; ++k) d(k, k + 1) = conjugate(d(k + 1, k) = pivots.below[k]);
    EXPECT_EQ(pivots.below[0] != Scalar(0), n_ > 1);
    // What rook pivoting is for. LAPACK compares complex entries by |re| + |im|, which costs a factor 2.
    EXPECT_LE(Dense(lower).largest(), kComplex ? 5.6 : 2.8);
    EXPECT_LE((congruence(Dense(lower), d) - m.part(pivots.order, pivots.order)).largest(), 1e-13 * norm_of(m));
  });
  if (n_ > 1) expect_rebuilt_shifted(m, Dense::identity(n_), 0);
}

using PropertyBandStorage = OnBackend;

TEST_F(PropertyBandStorage, TheFactorOfASparseBandSolvesAsADenseOneDoes) {
  constexpr Index kOrder = 900;
  for (const Index width : {1, 37, 140}) {
    const Real sign = width == 37 ? -1 : 1;
    Dense a = Dense::tridiagonal(kOrder, 9 * sign, 1), lower = Dense::identity(kOrder);
    for (Index j = 0; j + width < kOrder; ++j) {
      a(j + width, j) = lower(j + width, j) = random_.gaussian(1, 1)(0, 0) / 2.0;
      a(j, j + width) = conjugate(a(j + width, j));
    }
    const Dense x = random_.gaussian(kOrder, 3), shifted = a + 0.5 * Dense::identity(kOrder);
    team_.run([&] {
      const Pencil pencil(backend_, {matrix_of(a), matrix_of(Dense::identity(kOrder))});
      const Real shift = pencil.scaled(-0.5);
      if (backend_.band(kOrder, width)) {
        EXPECT_LT(pencil.shifted_to_factor(sign, shift, range(kOrder)).stride(), kOrder / 2);
      }
      const ShiftedFactor factor = ShiftedFactor::any(pencil, shift, range(kOrder));
      ASSERT_EQ(factor.positives(), sign > 0 ? kOrder : 0);
      const Dense image = std::ldexp(1.0, -pencil.a.exponent()) * (shifted * x);
      EXPECT_LT((Dense(factor.inverse_times(matrix_of(image))) - x).largest(), 1e-14);
      const Dense by_strips(factor.solve(matrix_of(lower), range(kOrder), true));
      EXPECT_LT((by_strips - Dense(factor.solve(matrix_of(lower), range(kOrder)))).largest(), 1e-14);
    });
  }
}

}  // namespace
}  // namespace densesi::test
