// Eigenvalues keep their digits in any units and however they are asked for, and their errors are honest.
#include "support/answers.hpp"

namespace densesi::test {
namespace {

using testing::ElementsAre;

enum class Hold { kPenalty, kMultiplier, kMultiplierTwice };

// Linear elements on a string. lowest has the closed form of all modes but the penalties' own.
TestPencil held_string(Index free, const std::vector<Hold>& ends, Real penalty) {
  TestPencil pencil{Dense::tridiagonal(free + 2, 2, -1), Dense::tridiagonal(free + 2, 4, 1), free};
  for (Index end = 0; end < 2; ++end) {
    const Index node = end * (free + 1);
    if (ends[end] == Hold::kPenalty) {
      pencil.a(node, node) = penalty * static_cast<Real>(1 + end);
      ++*pencil.finite;
    }
    for (int copy = 0; copy < static_cast<int>(ends[end]); ++copy) {
      const Index n = pencil.a.rows();
      pencil.a = pencil.a.padded(n + 1);
      pencil.b = pencil.b.padded(n + 1);
      pencil.a(n, node) = pencil.a(node, n) = 3;
    }
  }
  for (Index k = 1; k <= free; ++k) {
    const Real angle = std::acos(-1.0) * k / (free + 1);
    pencil.lowest.push_back(2 * squared(std::sin(angle / 2)) / (2 + std::cos(angle)));
  }
  return pencil;
}

TEST(PropertyUnits, HeldStringsHaveTheirClosedFormAndHonestErrors) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const auto hold = [&] { return static_cast<Hold>(random.integer(0, 3) % 3); };
    const Real penalty = std::pow(10, random.uniform(18, 30));
    const TestPencil pencil = in_other_units(random, held_string(random.integer(4, 20), {hold(), hold()}, penalty));
    const Request request = request_for(seed, pencil.lowest);
    for (const std::string& backend : backend_options()) {
      SCOPED_TRACE(text(seed, " ", backend, request.options));
      Problem problem(pencil, MATAIJ);
      const Answer answer = answer_to(problem, backend + request.options);
      ASSERT_EQ(length(answer.values), request.options == "-eps_all" ? *pencil.finite : request.count);
      for (Index i = 0; i < request.count; ++i) {
        const Real exact = pencil.lowest[request.first + i];
        EXPECT_LE(std::abs(answer.values[i] - exact), answer.errors[i] + 4 * kEpsilon * exact);
      }
      for (Index i = 0; i < length(answer.values); ++i) EXPECT_LE(answer.errors[i], 2e-9 * answer.values[i]);
    }
  }
}

TEST(PropertyUnits, NoKindOfPencilChangesItsCountsOrValues) {
  Random random(1);
  for (const auto& kind : pencil_kinds()) {
    SCOPED_TRACE(kind.first);
    const TestPencil pencil = make_pencil(kind.first, 20);
    Problem given(pencil), rescaled(in_other_units(random, pencil));
    const Answer expected = answer_to(given, "-eps_all"), found = answer_to(rescaled, "-eps_all");
    EXPECT_EQ(counts_and_rank(rescaled), counts_and_rank(given));
    ASSERT_EQ(found.values.size(), expected.values.size());
    for (Index i = 0; i < length(found.values); ++i) {
      EXPECT_NEAR(found.values[i], expected.values[i], found.errors[i] + expected.errors[i]);
      EXPECT_LE(found.errors[i], std::max(2e-9 * std::abs(found.values[i]), 1e3 * expected.errors[i]));
    }
  }
}

TEST(Units, PenaltyAndMultiplierModesComeFromTwoShiftsAndStayOrthogonal) {
  // Two masses are tied, which leaves [2 -1; -1 4] against diag(1, 2), and a third is held by a penalty.
  const TestPencil pencil{
      Dense::of_rows({{2, -1, 0, 0, 0}, {-1, 2, 0, 0, 1}, {0, 0, 2, -1, -1}, {0, 0, -1, 1e30, 0}, {0, 1, -1, 0, 0}}),
      Dense::diagonal({1, 1, 1, 1, 0}),
      3,
      {2 - std::sqrt(0.5), 2 + std::sqrt(0.5), 1e30}};
  expect_solved(pencil, Problem(pencil).solve());
}

TEST(Units, ATinyDiagonalUnderAMultiplierGivesAHighModeWithItsDigits) {
  const TestPencil pencil{
      Dense::of_rows({{1, 0, 1}, {0, 1, -1}, {1, -1, -1e-14}}), Dense::diagonal({1, 1, 0}), 2, {1, 2e14}};
  expect_solved(pencil, Problem(pencil).solve());
}

TEST(Units, AMassThatIsTiedToAPenaltyKeepsItsMode) {
  const TestPencil pencil{Dense::of_rows({{2, -1, 0, 0}, {-1, 2, 0, 1}, {0, 0, 1e30, -1}, {0, 1, -1, 0}}),
                          Dense::diagonal({1, 1, 0, 0}),
                          2,
                          {2, 1e30}};
  expect_solved(pencil, Problem(pencil).solve());
}

TEST(Units, AnOrdinaryPencilTakesOneSolve) {
  for (const char* kind : {"Benign", "IllConditionedMass", "LowRank", "LumpedCantilever", "FreeStrip", "Multipliers"}) {
    Problem problem(make_pencil(kind, 60));
    problem.solve();
    PetscInt solves = 0;
    check(EPSGetIterationNumber(problem, &solves));
    EXPECT_EQ(solves, 1) << kind;
  }
}

TEST(Units, ANearlyDependentBasisHasNoFalseGroundState) {
  for (unsigned seed = 0; seed < 3; ++seed) {
    Random random(seed);
    TestPencil pencil = make_pencil("CrowdedGaussians", 50);
    const Answer expected = {first(2, Problem(pencil).solve().values), {}};
    expect_values(Problem(in_other_units(random, pencil)).solve("-eps_smallest_real -eps_nev 2").values,
                  expected.values, 1e-8);
  }
}

TEST(Units, ASmallNegativeMassIsNoiseOnlyAtTheRoundingOfItsOwnStiffness) {
  const auto solve = [](Real stiffness, Real mass) {
    return Problem(TestPencil{Dense::diagonal({-2, 3, stiffness}), Dense::diagonal({1, 1, mass})}).solve().values;
  };
  expect_values(solve(1, -1e-17), {-2, 3});
  expect_values(solve(1, -1e-12), {-1e12, -2, 3});
  expect_values(solve(1e-17, -1e-17), {-2, -1, 3});
}

TEST(Units, AnIntervalThatEndsAtZeroHoldsEveryRigidMode) {
  Random random(3);
  const TestPencil pencil{random.of_rank(24, 18), random.with_spectrum(falling(24, 1))};
  for (const std::string& backend : backend_options()) {
    EXPECT_EQ(Problem(pencil, MATAIJ).solve(backend + "-eps_interval 0,1e-4").values.size(), 6U);
    EXPECT_EQ(Problem(pencil, MATAIJ).solve(backend + "-eps_interval -1,0").values.size(), 6U);
    EXPECT_EQ(Problem(pencil, MATAIJ).solve(backend + "-eps_interval 1e-8,1e-4").values.size(), 0U);
  }
}

TEST(InputError, SinglePrecisionKeepsTheRankAndTheCommonNullSpace) {
  TestPencil pencil = make_pencil("DependentBasis", 18);
  for (const Dense* m : {&pencil.a, &pencil.b}) {
    auto* numbers = reinterpret_cast<Real*>(m->block().data);
    for (Index k = 0; k < length(m->entries()) * (kComplex ? 2 : 1); ++k) numbers[k] = static_cast<float>(numbers[k]);
  }
  Problem problem(pencil);
  const Answer answer = answer_to(problem, "-eps_all -eps_densesi_input_error 1e-7");
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(12, 0, 6, 12));
  ASSERT_EQ(answer.values.size(), 12U);
  for (Index i = 0; i < 12; ++i) {
    EXPECT_NEAR(answer.values[i], pencil.lowest[i], answer.errors[i]);
    EXPECT_LT(answer.errors[i], 1e-2);
  }
  Real error = 0;
  check(EPSDenseSIGetInputError(problem, &error));
  EXPECT_EQ(error, 1e-7);
  EXPECT_ERROR(check(EPSDenseSISetInputError(problem, 2)), "input_error must be");
}

TEST(InputError, AModeWithNoStiffnessAndLittleMassHasNoRightDigit) {
  Problem problem(
      TestPencil{Dense::of_rows({{1, 1, 0}, {1, 1 - 1e-9, 0}, {0, 0, 1}}), Dense::diagonal({1e-12, 1e-12, 1})});
  const Answer answer = answer_to(problem, "-eps_all -eps_densesi_input_error 1e-8");
  ASSERT_EQ(answer.values.size(), 3U);
  EXPECT_GT(answer.errors[0], std::abs(answer.values[0]));
  EXPECT_LT(answer.errors[1], 1e-6);
}

TEST(PinnedShift, GoodPairsAreNotRefusedForTheirGrowthUnlessALimitIsSet) {
  const TestPencil pencil = make_pencil("LumpedCantilever", 80);
  const std::string options = "-eps_nev 3 -eps_smallest_real -eps_densesi_shift -5";
  Problem problem(pencil);
  expect_values(problem.solve(options).values, first(3, Problem(pencil).solve().values), 1e-8);
  Real growth = 0;
  check(EPSDenseSIGetGrowth(problem, &growth));
  EXPECT_GT(growth, 500);
  EXPECT_ERROR(Problem(pencil).solve(options + " -eps_densesi_growth_max 500"), "too near an eigenvalue");
}

TEST(PinnedShift, OneWhoseSquareIsOutOfRangeIsRefused) {
  EXPECT_ERROR(Problem(spring_chain(3)).solve("-eps_all -eps_densesi_shift -1e110"), "more than 1e100 times");
}

TEST(PinnedShift, PairsThatOnlyTheNormsCallGoodDoNotConverge) {
  const TestPencil pencil = held_string(12, {Hold::kPenalty, Hold::kMultiplier}, 1e30);
  Problem problem(pencil);
  for (Real value : problem.solve("-eps_all -eps_densesi_shift -1e30").values) {
    if (value > 1e20) continue;
    EXPECT_THAT(pencil.lowest, testing::Contains(testing::DoubleNear(value, 1e-8)));
  }
}

TEST(Blame, AFailedSolveNamesItsMatrix) {
  for (const std::string& backend : backend_options()) {
    for (PetscInt guilty : {0, 1}) {
      TestPencil pencil = spring_chain(3);
      (guilty == 0 ? pencil.a : pencil.b)(3, 3) = std::nan("");
      Problem problem(pencil, MATAIJ);
      EXPECT_ERROR(problem.solve(backend), "not finite");
      PetscInt blamed = -1;
      check(EPSDenseSIGetBlamedMatrix(problem, &blamed));
      EXPECT_EQ(blamed, guilty);
    }
  }
}

}  // namespace
}  // namespace densesi::test
