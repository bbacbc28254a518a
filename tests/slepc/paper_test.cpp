// The findings of the paper on its own matrices, which come from the folder given with -test_data.
#include "matrix/indices.hpp"
#include "program/support/loaded_pencil.hpp"
#include "program/support/models.hpp"
#include "slepc/peers/measure.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

class Paper : public testing::Test {
 protected:
  void SetUp() override {
    if (data_folder().empty()) GTEST_SKIP() << "no -test_data";
    pencil_ = load_pencil(PETSC_COMM_WORLD, data_folder() + "/bcsstk13.mtx", data_folder() + "/bcsstm13.mtx");
  }

  void solve(const std::string& options) {
    Problem problem(Owned<Mat>(Mat(pencil_.a)), Owned<Mat>(Mat(pencil_.b)));
    problem.solve("-eps_all " + options);
    check(EPSDenseSIGetShiftUsed(problem, &shift_, nullptr));
    check(EPSDenseSIGetGrowth(problem, &growth_));
    pairs_ = measure(pencil_, problem);
  }

  Real worst_between(Real low, Real high) const {
    const Reals& values = pairs_.values;
    return worst(pick(pairs_.errors,
                      indices_where(length(values), [&](Index j) { return low < values[j] && values[j] < high; })));
  }

  MatPair pencil_;
  Measured pairs_;
  Real shift_ = 0, growth_ = 0;
};

TEST_F(Paper, TheSingularPairHas1241StableEigenvalues) {
  solve("");
  ASSERT_EQ(pairs_.values.size(), 1241U);
  expect_values({pairs_.values[0]}, {1475.340746});
  EXPECT_LE(pairs_.worst_error(), 1e-14);
}

TEST_F(Paper, TheModifiedPairIsStableByDefault) {
  pencil_ = with_graded_masses(pencil_);
  solve("");
  ASSERT_EQ(pairs_.values.size(), 2003U);
  expect_values({pairs_.values[0]}, {50.48678517});
  EXPECT_LE(pairs_.worst_error(), 1e-14);
}

TEST_F(Paper, AModerateShiftGivesErrorsThatRiseFarAboveIt) {
  pencil_ = with_graded_masses(pencil_);
  solve("-eps_densesi_refine 0 -eps_densesi_scaled_shift 10");
  ASSERT_EQ(pairs_.values.size(), 2003U);
  EXPECT_GT(pairs_.values[0], 0);
  EXPECT_LE(worst_between(0, 10 * shift_), 1e-13);
  EXPECT_NEAR(std::log10(pairs_.worst_error()), -10, 1);
  EXPECT_NEAR(growth_, 10, 5);
}

TEST_F(Paper, ALargeShiftGivesSmallErrorsOnlyAroundIt) {
  pencil_ = with_graded_masses(pencil_);
  solve("-eps_densesi_refine 0 -eps_densesi_scaled_shift 1e7");
  EXPECT_LE(worst_between(shift_ / 10, 10 * shift_), 1e-15);
  EXPECT_GE(worst_between(0, shift_ / 1e6), 1e-10);
  EXPECT_NEAR(growth_, 10, 5);
}

}  // namespace
}  // namespace densesi::test
