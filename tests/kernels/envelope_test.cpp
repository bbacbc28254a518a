// Factorizations, solves and products with triangles, full and narrow.
#include "backend/envelope.hpp"

#include "backend/trapezoid.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

// With 20 bits after the point, no sum of a few hundred products is rounded, in whichever order it is taken.
Dense coarse(Dense m) {
  const auto cut = [](Real part) { return std::ldexp(std::round(std::ldexp(part, 20)), -20); };
  for (Index j = 0; j < m.cols(); ++j) {
    for (Index i = 0; i < m.rows(); ++i) m(i, j) = from_parts(cut(std::real(m(i, j))), cut(std::imag(m(i, j))));
  }
  return m;
}

// Each column of a triangle ends at random, at most this far under the diagonal.
class Skylines : public OnBackend, public testing::WithParamInterface<Index> {
 protected:
  static constexpr Index kOrder = 267;  // beyond the largest triangle that is solved in one piece

  Dense skyline(Index cols) {
    Dense m(kOrder, cols);
    for (Index j = 0; j < cols; ++j) {
      const Index height = std::min(kOrder - j, 1 + random_.integer(0, GetParam()));
      m.place(j, j, 0.3 / std::sqrt(height) * random_.gaussian(height, 1));
      m(j, j) = 2;
    }
    return m;
  }

  // With NaN above the diagonal, where nothing may be read.
  Matrix triangle_of(const Dense& m) const {
    Matrix result = matrix_of(m);
    for_entries(result, [](Scalar& entry, Index i, Index j) { entry = i < j ? std::nan("") : entry; });
    return result;
  }

  static Dense lower_part(const View& m) {
    zero_above_diagonal(m);
    return Dense(m);
  }
};
INSTANTIATE_TEST_SUITE_P(, Skylines, testing::Values(0, 2, 70, 5000));

TEST_P(Skylines, CholeskyFindsTheFactorOrRefuses) {
  const Dense lower = skyline(kOrder);
  Dense m = lower * lower.adjoint();
  team_.run([&] {
    const Matrix factor = triangle_of(m);
    EXPECT_TRUE(backend_.cholesky(factor));
    EXPECT_LE((lower_part(factor) - lower).largest(), 1e-14);
    m(kOrder - 2, kOrder - 2) -= 4.01;
    EXPECT_FALSE(backend_.cholesky(triangle_of(m)));
  });
}

TEST_P(Skylines, SolvesUndoProducts) {
  const Dense lower = skyline(kOrder);
  for (Index cols : {1, 5}) {
    const Dense x = random_.gaussian(kOrder, cols);
    team_.run([&] {
      for (Op op : {Op::kPlain, Op::kAdjoint}) {
        const Matrix b = matrix_of((op == Op::kPlain ? lower : lower.adjoint()) * x);
        backend_.solve(op, triangle_of(lower), b);
        EXPECT_LE((Dense(b) - x).largest(), 1e-14);
      }
    });
  }
}

TEST_P(Skylines, TrapezoidOperationsEqualGeneralOnes) {
  const Dense lower = skyline(kOrder), z = coarse(random_.gaussian(kOrder, 5));
  for (Index cols : Indices{1, 70, kOrder}) {
    const Dense t = coarse(skyline(cols)), u = coarse(random_.gaussian(cols, 5));
    team_.run([&] {
      const Matrix x = matrix_of(t);
      EXPECT_EQ((Dense(trapezoid::product(backend_, Op::kPlain, x, matrix_of(u))) - t * u).largest(), 0);
      EXPECT_EQ((Dense(trapezoid::product(backend_, Op::kAdjoint, x, matrix_of(z))) - t.adjoint() * z).largest(), 0);
      for (Op op : {Op::kPlain, Op::kAdjoint}) {
        const Dense gram = op == Op::kPlain ? t * t.adjoint() : t.adjoint() * t;
        EXPECT_EQ((lower_part(trapezoid::gram(backend_, op, x)) - lower_part(matrix_of(gram))).largest(), 0);
      }
      trapezoid::solve(backend_, triangle_of(lower), x);
      EXPECT_LE((lower * Dense(x) - t).largest(), 1e-14);
    });
  }
}

using Envelopes = OnBackend;

TEST_F(Envelopes, FollowTheLowestNonzeroSoFar) {
  Dense m = Dense::identity(200);
  m(5, 3) = m(130, 20) = m(40, 30) = m(0, 199) = 1e-300;
  team_.run([&] {
    const Envelope envelope(matrix_of(m));
    for (Index j = 0; j < 200; ++j) {
      EXPECT_EQ(envelope.bottom_before(j + 1), std::max<Index>(j + 1, j >= 20 ? 131 : j >= 3 ? 6 : 0));
    }
    EXPECT_EQ(envelope.left_from(130), 20);
    EXPECT_EQ(envelope.left_from(131), 131);
  });
}

// The exact solution is 1e-3^(i - j), times the size of column j.
TEST_F(Envelopes, ADecayingSolutionEndsBeforeItIsSubnormalAndKeepsSmallColumns) {
  constexpr Index kOrder = 150;
  Reals sizes(kOrder, 1);
  sizes[60] = 1e-50;
  team_.run([&] {
    const Matrix x = matrix_of(Dense::diagonal(sizes));
    trapezoid::solve(backend_, matrix_of(Dense::tridiagonal(kOrder, 1, -1e-3)), x);
    const Dense solution(x);
    for (Index j = 0; j + 30 < kOrder; ++j) {
      EXPECT_NEAR(std::abs(solution(j + 8, j)) / sizes[j] / 1e-24, 1, 1e-14);
      EXPECT_EQ(solution(j + 30, j), Scalar(0));
    }
  });
}

}  // namespace
}  // namespace densesi::test
