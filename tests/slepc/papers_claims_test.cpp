// What the paper proves and finds, on a small pair of its kind: a stiffness matrix, and masses that fall smoothly to
// nothing.
#include "support/answers.hpp"

namespace densesi::test {
namespace {

class PapersClaims : public testing::Test {
 protected:
  static constexpr Index kOrder = 120;

  PapersClaims() {
    Random random(5);
    Reals stiffnesses(kOrder), masses(kOrder);
    for (Index k = 0; k < kOrder; ++k) {
      stiffnesses[k] = std::pow(10, random.uniform(0, 5));
      masses[k] = std::exp(-0.3 * static_cast<Real>(kOrder - k));
    }
    pencil_ = {random.with_spectrum(stiffnesses), Dense::diagonal(masses)};
  }

  // Returns the warning.
  std::string solve(Real scaled_shift) {
    Problem problem(pencil_);
    testing::internal::CaptureStderr();
    const Result result =
        problem.solve(text("-eps_all -eps_densesi_refine 0 -eps_densesi_scaled_shift ", scaled_shift));
    const std::string printed = testing::internal::GetCapturedStderr();
    values_ = result.values;
    errors_ = backward_errors(pencil_, result);
    check(EPSDenseSIGetShiftUsed(problem, &shift_, nullptr));
    check(EPSDenseSIGetGrowth(problem, &growth_));
    std::vector<char> warning(printed.begin(), printed.end());
    broadcast(PETSC_COMM_WORLD, warning);
    return {warning.begin(), warning.end()};
  }

  Real worst_between(Real low, Real high) const {
    return worst(
        pick(errors_, indices_where(length(values_), [&](Index j) { return low < values_[j] && values_[j] < high; })));
  }

  TestPencil pencil_;
  Reals values_, errors_;
  Real shift_ = 0, growth_ = 0;
};

TEST_F(PapersClaims, AModerateShiftGivesErrorsThatGrowOnlyFarAboveIt) {
  solve(10);
  ASSERT_EQ(length(values_), kOrder);
  EXPECT_LT(growth_, 50);
  for (Index j = 0; j < kOrder; ++j) EXPECT_LE(errors_[j], 1e-13 * (1 + std::abs(values_[j] / shift_))) << values_[j];
  EXPECT_GT(worst_between(1e6 * shift_, kInfinity), 10 * worst_between(0, shift_));
}

TEST_F(PapersClaims, ALargeShiftGivesSmallErrorsOnlyAroundIt) {
  solve(1e7);
  ASSERT_EQ(length(values_), kOrder);
  EXPECT_LT(growth_, 50);
  EXPECT_LE(worst_between(shift_ / 10, 10 * shift_), 1e-13);
  EXPECT_GE(worst_between(0, shift_ / 1e6), 1e-10);
}

TEST_F(PapersClaims, PairsThatMissTheToleranceAreKeptAndBlamedOnTheShift) {
  EXPECT_THAT(solve(-1e12), testing::ContainsRegex("[0-9]+ of the 120 pairs miss the tolerance.*the shift -"));
  EXPECT_GT(worst(errors_), 1e-8);
  pencil_.b = Dense::identity(kOrder);
  EXPECT_EQ(solve(-2), "");
}

}  // namespace
}  // namespace densesi::test
