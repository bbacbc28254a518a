// Parameters, getters and the view; and the paper's algorithm as printed.
#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<PetscInt> counts_of(EPS eps) {
  std::vector<PetscInt> counts(3);
  check(EPSDenseSIGetCounts(eps, counts.data(), &counts[1], &counts[2]));
  return counts;
}

TEST(Parameters, GettersReturnWhatOptionsSet) {
  Problem problem(spring_chain(5));
  problem.solve(
      "-eps_densesi_scaled_shift -3 -eps_densesi_growth_max 40 -eps_densesi_refine 0 -eps_densesi_rank_tol 1e-6 "
      "-eps_densesi_backend lapack");
  PetscBool flag = PETSC_FALSE;
  Real value = 0;
  DenseSIBackend backend{};
  check(EPSDenseSIGetScaledShift(problem, &flag, &value));
  EXPECT_TRUE(flag && value == -3);
  check(EPSDenseSIGetShiftUsed(problem, nullptr, &value));
  EXPECT_DOUBLE_EQ(value, -3);
  check(EPSDenseSIGetGrowthMax(problem, &value));
  EXPECT_EQ(value, 40);
  check(EPSDenseSIGetRefine(problem, &flag));
  EXPECT_FALSE(flag);
  check(EPSDenseSIGetRankTol(problem, &value));
  EXPECT_EQ(value, 1e-6);
  check(EPSDenseSIGetBackend(problem, &backend));
  EXPECT_EQ(backend, DENSESI_BACKEND_LAPACK);

  check(EPSDenseSISetShift(problem, 7));
  check(EPSDenseSIGetShift(problem, &flag, &value));
  EXPECT_TRUE(flag && value == 7);
  check(EPSDenseSIGetScaledShift(problem, &flag, nullptr));
  EXPECT_FALSE(flag);
}

TEST(Parameters, RankToleranceDropsLightMasses) {
  const TestPencil pencil{Dense::identity(3), Dense::diagonal({1, 1e-4, 1e-9})};
  expect_values(Problem(pencil).solve().values, {1, 1e4, 1e9});
  Problem problem(pencil);
  expect_values(problem.solve("-eps_all -eps_densesi_rank_tol 1e-6").values, {1, 1e4});
  PetscInt rank = 0;
  Real discarded = 0;
  check(EPSDenseSIGetRank(problem, &rank, &discarded));
  EXPECT_EQ(rank, 2);
  EXPECT_NEAR(discarded, 1e-9, 1e-12);
  EXPECT_THAT(problem.view(), HasSubstr("B was truncated"));
}

TEST(Results, MultipliersLeaveFewerFiniteEigenvaluesThanRank) {
  for (const char* options : {"-eps_all", "-eps_nev 2 -eps_target 0.1"}) {
    Problem problem(make_pencil("Multipliers", 50));
    problem.solve(options);
    PetscInt rank = 0;
    check(EPSDenseSIGetRank(problem, &rank, nullptr));
    EXPECT_EQ(rank, 40);
    EXPECT_THAT(counts_of(problem), ElementsAre(30, 20, 0));
  }
}

TEST(Results, ACommonNullSpaceIsCountedApart) {
  for (const char* kind : {"UnusedUnknowns", "DependentBasis"}) {
    Problem problem(make_pencil(kind, 45));
    problem.solve();
    EXPECT_THAT(counts_of(problem), ElementsAre(30, 0, 15));
    EXPECT_THAT(problem.view(), HasSubstr("common null space of A and B, left out: dimension 15"));
  }
}

TEST(Results, InfiniteEigenvectorsSpanWhatOnlyBAnnihilates) {
  Random random(6);
  const Dense q = random.unitary(20);
  const TestPencil pencil{congruence(q, random.with_spectrum(falling(17, 1)).padded(20)),
                          congruence(q, random.with_spectrum(falling(12, 1)).padded(20))};
  Problem problem(pencil);
  problem.solve();
  EXPECT_THAT(counts_of(problem), ElementsAre(12, 5, 3));
  PetscInt count = 0;
  check(EPSDenseSIGetNumInfiniteEigenvectors(problem, &count));
  ASSERT_EQ(count, 5);
  Dense v(20, count);
  for (PetscInt j = 0; j < count; ++j) {
    const Owned<Vec> vector = vec_of(problem.a(), v);
    check(EPSDenseSIGetInfiniteEigenvector(problem, j, vector));
    v.place(0, j, dense_of(vector));
  }
  EXPECT_LE((pencil.b * v).largest(), 1e-14);
  EXPECT_LE((v.adjoint() * v - Dense::identity(count)).largest(), 1e-14);
  EXPECT_GE(eigenvalues_of(congruence(v.adjoint(), pencil.a)).front(), 0.099);
}

TEST(Results, AlphaAndBetaCoverFiniteAndInfiniteEigenvalues) {
  Problem problem(TestPencil{Dense::diagonal({-3, 1}), Dense::diagonal({4, 0})});
  problem.solve();
  Real alpha = 0, beta = 0;
  check(EPSDenseSIGetAlphaBeta(problem, 0, &alpha, &beta));
  expect_values({alpha, beta}, {-0.6, 0.8}, 1e-15);
  check(EPSDenseSIGetAlphaBeta(problem, 1, &alpha, &beta));
  expect_values({alpha, beta}, {1, 0}, 0);
}

TEST(Results, GrowthIsEtaTimesTheNormOfX) {
  // ||A - sigma B|| = 7, ||B|| = 2 and ||X||^2 = 2 / |2 - 2 sigma| = 1 / 3
  Problem problem(TestPencil{Dense::diagonal({2, 5}), Dense::diagonal({2, 1})});
  problem.solve("-eps_densesi_shift -2");
  Real growth = 0;
  check(EPSDenseSIGetGrowth(problem, &growth));
  EXPECT_NEAR(growth, std::sqrt(7.0 / 6), 1e-12);
  EXPECT_THAT(problem.view(),
              testing::AllOf(HasSubstr("shift: -2 "), HasSubstr("growth: 1.08"), HasSubstr("rank of B: 2")));
}

TEST(Results, TheFirstRankHearsOfEachStage) {
  Problem problem(spring_chain(5));
  std::string stages;
  const auto note = [](const char* stage, void* context) { *static_cast<std::string*>(context) += text(stage, ";"); };
  check(EPSDenseSISetStageMonitor(problem, note, &stages));
  problem.solve();
  EXPECT_THAT(stages, testing::MatchesRegex(rank_of(PETSC_COMM_WORLD) == 0 ? ".*factoring B;.*forming W;.*" : ""));
}

TEST(AsPrinted, ResidualsGrowWithTheDistanceFromTheShift) {
  const TestPencil pencil = make_pencil("GradedMass", 150);
  Problem problem(pencil);
  const Result result = problem.solve("-eps_all -eps_densesi_refine 0");
  Real shift = 0, scaled_shift = 0;
  check(EPSDenseSIGetShiftUsed(problem, &shift, &scaled_shift));
  EXPECT_DOUBLE_EQ(scaled_shift, -2);
  ASSERT_EQ(result.values.size(), 150U);
  const Reals errors = backward_errors(pencil, result);
  for (Index j = 0; j < 150; ++j) EXPECT_LE(errors[j], 1e-14 * std::abs(1 - result.values[j] / shift));
  EXPECT_GT(worst(errors), 10 * worst(backward_errors(pencil, Problem(pencil).solve())));
}

TEST(AsPrinted, ALargeShiftGivesSmallResidualsOnlyAroundItself) {
  const TestPencil pencil = make_pencil("GradedMass", 150);
  Problem problem(pencil);
  const Result result = problem.solve("-eps_all -eps_densesi_refine 0 -eps_densesi_scaled_shift 1e7");
  Real shift = 0;
  check(EPSDenseSIGetShiftUsed(problem, &shift, nullptr));
  const Reals errors = backward_errors(pencil, result);
  const Indices near = indices_where(150, [&](Index j) { return std::abs(std::log10(result.values[j] / shift)) < 1; });
  EXPECT_FALSE(near.empty());
  EXPECT_LE(worst(pick(errors, near)), 1e-13);
  EXPECT_GE(worst(errors), 1e-11);
}

TEST(Results, AScaledShiftUsesNormsWithThreeDigits) {
  Random random(7);
  Reals spectrum(200);
  for (Index k = 0; k < 200; ++k) spectrum[k] = 1 + static_cast<Real>(k) / 199;
  Problem problem(TestPencil{3 * random.with_spectrum(spectrum), random.with_spectrum(spectrum)});
  problem.solve("-eps_nev 1 -eps_smallest_real -eps_densesi_scaled_shift -10");
  Real shift = 0, scaled = 0;
  check(EPSDenseSIGetShiftUsed(problem, &shift, &scaled));
  EXPECT_NEAR(shift, -30, 1e-3);
  EXPECT_NEAR(scaled, -10, 1e-12);
}

}  // namespace
}  // namespace densesi::test
