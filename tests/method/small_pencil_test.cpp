// The short way gives the driver's answer, or declines.
#include "api/solve.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

bool solves(SmallPencil& small, const Dense& a, const Dense& b) {
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) small.a()(i, j) = a(i, j), small.b()(i, j) = b(i, j);
  }
  return small.solve();
}

using PropertySmallPencil = OnBackend;

TEST_F(PropertySmallPencil, KnownValuesComeWithinTheirErrorsInAnyUnits) {
  for (const Index n : {1, 2, 3, 4, 5, 8, 13, 30, 80}) {
    SmallPencil small(n, kEpsilon);
    for (int round = 0; round < 4; ++round) {
      SCOPED_TRACE(n);
      Reals values(n), units(n);
      for (Real& value : values)
        value = 1e9 * static_cast<Real>(random_.integer(round % 2 == 0 ? 1 : -4, 4));  // with ties
      values[0] = 5e9;
      for (Real& unit : units) unit = std::pow(10, random_.uniform(-6, 6));
      const Dense x = Dense::diagonal(units) * random_.with_spectrum(falling(n, 0.5)) * random_.unitary(n);
      const Dense a = congruence(x, Dense::diagonal(values)), b = congruence(x, Dense::identity(n));
      ASSERT_TRUE(solves(small, a, b));
      std::sort(values.begin(), values.end());
      Dense v(n, n);
      for (Index k = 0; k < n; ++k) {
        EXPECT_NEAR(small.values()[k], values[k], kErrorMargin * small.errors()[k].value);
        EXPECT_LT(small.errors()[k].value, 1e-13 * 5e9);
        std::copy_n(small.vector(k), n, &v(0, k));
      }
      EXPECT_LT((v.adjoint() * b * v - Dense::identity(n)).largest(), 1e-14);
      EXPECT_LT((v.adjoint() * a * v - Dense::diagonal(values)).largest(), 1e-14 * 5e9);
    }
  }
}

TEST_F(PropertySmallPencil, DeclinesWhatIsNotPlainAndStillSolvesTheNext) {
  const Dense a = random_.indefinite(5), b = random_.with_spectrum(falling(5, 1));
  const auto changed = [](Dense m, Index i, Index j, Real entry) { return m(i, j) = entry, m; };
  SmallPencil small(5, kEpsilon);
  for (const auto& [bad_a, bad_b] : {std::pair(a, random_.of_rank(5, 4)),
                                     {a, random_.with_spectrum(falling(5, 6))},
                                     {a, changed(b, 2, 2, -1)},
                                     {changed(a, 3, 1, NAN), b},
                                     {a, changed(b, 1, 3, INFINITY)},
                                     {changed(a, 3, 1, 7), b},
                                     {1e200 * a, b},
                                     {changed(a, 0, 0, 1e14), b}}) {
    EXPECT_FALSE(solves(small, bad_a, bad_b));
    EXPECT_TRUE(solves(small, a, b));
  }
  SmallPencil noisy(5, 1e-2);
  EXPECT_FALSE(solves(noisy, a, b));
}

}  // namespace
}  // namespace densesi::test
