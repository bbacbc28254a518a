// The checks of a whole answer, and what a solve does when one fails.
#include "slepc/private_settings.hpp"
#include "support/beams.hpp"

namespace densesi::test {
namespace {

using testing::HasSubstr;

TEST(CountCheck, IsMadeWhereSomethingWasJudgedUnlessItIsForcedOrForbidden) {
  const auto is_counted = [](const TestPencil& pencil, const std::string& options) {
    Problem problem(pencil);
    const int before = count_of("DenseSICount");
    problem.solve(options);
    PetscBool confirmed = PETSC_FALSE;
    const char* description = nullptr;
    check(EPSDenseSIGetCountCheck(problem, &confirmed, &description));
    EXPECT_EQ(*description != '\0', confirmed);
    EXPECT_THAT(problem.view(), HasSubstr(description));
    EXPECT_EQ(count_of("DenseSICount") > before, confirmed);
    return confirmed != PETSC_FALSE;
  };
  const TestPencil plain = make_pencil("Benign", 20), singular = spring_chain(20);
  EXPECT_FALSE(is_counted(plain, "-eps_all"));
  EXPECT_TRUE(is_counted(plain, "-eps_all -eps_densesi_check_count"));
  EXPECT_TRUE(is_counted(singular, "-eps_all"));
  EXPECT_TRUE(is_counted(singular, "-eps_smallest_real -eps_nev 2"));
  EXPECT_FALSE(is_counted(singular, "-eps_all -eps_densesi_check_count 0"));

  Problem problem(plain);
  PetscBool checks = PETSC_TRUE;
  check(EPSDenseSISetCheckCount(problem, PETSC_FALSE));
  check(EPSDenseSIGetCheckCount(problem, &checks));
  EXPECT_FALSE(checks);
}

bool is_confirmed(EPS eps) {
  PetscBool confirmed = PETSC_FALSE;
  check(EPSDenseSIGetCountCheck(eps, &confirmed, nullptr));
  return confirmed != PETSC_FALSE;
}

TEST(CountCheck, ConfirmsNothingWithoutAFactorization) {
  Problem problem(TestPencil{Dense::diagonal({1, 2, 3}), Dense::diagonal({1, 1, 0})});
  expect_values(problem.solve("-eps_target 2 -eps_nev 1").values, {2});
  EXPECT_FALSE(is_confirmed(problem));
  expect_values(problem.solve("-eps_target 1.9 -eps_nev 1").values, {2});
  EXPECT_TRUE(is_confirmed(problem));
}

TEST(CountCheck, StopsWhereTheEigenvaluesOverflow) {
  Problem problem(TestPencil{Dense::diagonal({1e300, 1e300}), Dense::diagonal({1, 1e-9})});
  expect_values(problem.solve().values, {1e300});
  EXPECT_TRUE(is_confirmed(problem));
}

// A right solver gives no wrong count to refute. So the first few counts see an A with other eigenvalues.
class FalseCounts {
 public:
  explicit FalseCounts(int lies) : lies_(lies) {
    check(MatDenseGetArray(problem.a(), &entries_));
    Scalar* lent = entries_;
    check(MatDenseRestoreArray(problem.a(), &lent));
    check(EPSSetOperators(problem, problem.a(), problem.b()));
    check(EPSDenseSISetStageMonitor(problem, begin_stage, this));
  }

  Result solve(const std::string& options) {
    return problem.solve(options + " -eps_densesi_check_count -eps_densesi_backend lapack");
  }

  EPSConvergedReason reason() const {
    EPSConvergedReason reason{};
    check(EPSGetConvergedReason(problem, &reason));
    return reason;
  }

  static constexpr Index kOrder = 40;
  const TestPencil pencil{Dense::tridiagonal(kOrder, 2, -1), Dense::identity(kOrder)};
  Problem problem{pencil, MATDENSE, PETSC_COMM_SELF};
  int counts = 0;

 private:
  static void begin_stage(const char* stage, void* context) {
    FalseCounts& self = *static_cast<FalseCounts*>(context);
    const bool lies = std::string(stage) == "confirming the count" && self.counts++ < self.lies_;
    self.entries_[1] = self.entries_[kOrder] = lies ? -500 : -1;
    self.entries_[2 * kOrder + 3] = self.entries_[3 * kOrder + 2] = lies ? -5 : -1;
  }

  int lies_;
  Scalar* entries_ = nullptr;
};

TEST(SolvingAgain, ACountThatStaysRefutedIsNoConvergence) {
  for (const bool whole : {true, false}) {
    FalseCounts counts(100);
    counts.solve(whole ? "-eps_all" : "-eps_smallest_real -eps_nev 2");
    EXPECT_EQ(counts.counts, whole ? 1 : 2);
    EXPECT_EQ(counts.reason(), EPS_DIVERGED_BREAKDOWN);
    PetscBool confirmed = PETSC_TRUE;
    const char* description = nullptr;
    check(EPSDenseSIGetCountCheck(counts.problem, &confirmed, &description));
    EXPECT_FALSE(confirmed);
    EXPECT_THAT(description, HasSubstr("wrong: 40 were found"));
  }
}

TEST(SolvingAgain, ARefutedPartIsMendedInTheWholeSpectrum) {
  FalseCounts counts(1);
  const Result result = counts.solve("-eps_smallest_real -eps_nev 2");
  EXPECT_EQ(counts.counts, 2);
  EXPECT_EQ(counts.reason(), EPS_CONVERGED_TOL);
  expect_values(result.values, first(2, eigenvalues_of(counts.pencil.a)));
}

Real input_error_of(EPS eps) {
  Real input_error = 0;
  check(EPSDenseSIGetInputError(eps, &input_error));
  return input_error;
}

TEST(SolvingAgain, PrintedDigitsCountOnlyAfterACheckHasFailed) {
  for (const int lies : {0, 1}) {
    FalseCounts counts(lies);
    check(densesi_set_printed_error(counts.problem, 1e-6));
    expect_values(counts.solve("-eps_all").values, eigenvalues_of(counts.pencil.a));
    EXPECT_EQ(counts.reason(), EPS_CONVERGED_TOL);
    EXPECT_EQ(input_error_of(counts.problem), lies == 0 ? kEpsilon : 1e-6);
  }
}

TEST(SolvingAgain, PrintedDigitsCountAfterARefusal) {
  const Dense turn = Dense::of_rows({{1, 0, 0}, {0, 1, 1}, {0, 1, -1}});
  const Dense a = Dense::of_rows({{0, 0.3, 0}, {0.3, -1, 0}, {0, 0, 1e-3}}), b = Dense::diagonal({1, 1, -1e-3});
  Problem problem(TestPencil{congruence(turn, a + 0.5 * b), congruence(turn, b)});
  EXPECT_ERROR(problem.solve(), "Neither A nor B is semidefinite");
  constexpr Real kPrinted = 2e-4;  // too little to excuse the negative part against B's own diagonal at the first try
  check(densesi_set_printed_error(problem, kPrinted));
  expect_values(problem.solve().values, {-std::sqrt(0.34), std::sqrt(0.34)});
  EXPECT_EQ(input_error_of(problem), kPrinted);
}

TEST(SolvingAgain, AValueOnASeamIsTakenFromTheWholeSpectrum) {
  const Dense a = Random(1).with_spectrum({-3, -1, 1, 2, 3, 7, 8});
  for (const Real end : {2.0, 2.5}) {
    Problem problem(mat_of(a), {});
    check(densesi_set_seams(problem));
    const int before = count_of("DenseSITridiag");
    expect_values(problem.solve(text("-eps_interval 0,", end)).values, {1, 2});
    EXPECT_EQ(count_of("DenseSITridiag") - before, end == 2 ? 2 : 1);
  }
}

TEST(PrintedDigits, FiveExcuseANegativePartThatSixDoNot) {
  Problem problem(TestPencil{Dense::diagonal({1, 1}), Dense::of_rows({{1, 1 + 8e-5}, {1 + 8e-5, 1}})});
  EXPECT_EQ(problem.solve().values.size(), 2U);
  check(densesi_set_printed_error(problem, 5e-5));
  const Reals values = problem.solve().values;
  ASSERT_EQ(values.size(), 1U);
  EXPECT_NEAR(values[0], 0.5, 1e-4);
}

}  // namespace
}  // namespace densesi::test
