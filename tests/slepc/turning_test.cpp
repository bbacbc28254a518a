// Buckling, a negative B, and supports imposed on rows alone.
#include "support/beams.hpp"

namespace densesi::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Turning, EulersColumnBucklesAtItsClosedFormWhicheverSignItsLoadHas) {
  for (const std::string& backend : backend_options()) {
    for (Real sign : {1, -1}) {
      const TestPencil pencil = without(loaded_beam(Reals(16, sign)), {0, 32});
      Problem problem(pencil, MATAIJ);
      const Result result = problem.solve(backend + "-eps_target 0 -eps_nev 2");
      const Real euler = sign * squared(std::acos(-1.0));
      expect_values(result.values, {euler, 4 * euler}, 4e-5);
      expect_pairs_of_unit_form(pencil, result);
      EXPECT_EQ(turn_of(problem), sign > 0 ? "" : "B is negative semidefinite, so (-A, -B) was solved");
    }
  }
}

// Two columns that are clamped to each other at a support in the middle; one is pushed and the other pulled.
TestPencil pushed_and_pulled() {
  Reals forces(16, 1);
  std::fill_n(forces.begin(), 8, -0.5);
  return without(loaded_beam(forces), {0, 16, 17, 32});
}

TEST(Turning, AFrameInTensionAndCompressionHasLoadsOfBothSigns) {
  const Real pinned_clamped = 4 * squared(4.493409457909064);  // tan x = x, on the length 1/2
  const TestPencil pencil = pushed_and_pulled();
  for (const std::string& backend : backend_options()) {
    for (const char* shift : {"", " -eps_densesi_shift 30", " -eps_densesi_shift 0"}) {
      Problem problem(pencil, MATAIJ);
      const Result result = problem.solve(backend + "-eps_target 0 -eps_nev 2" + shift);
      expect_values(result.values, {pinned_clamped, -2 * pinned_clamped}, 2e-4);
      expect_pairs_of_unit_form(pencil, result);
      EXPECT_THAT(problem.view(), HasSubstr("as in buckling"));
    }
  }
  Problem problem(pencil);
  problem.solve("-eps_gen_indefinite -eps_interval 0,100 -eps_densesi_shift 30");
  Real shift = 0, alpha = 0, beta = 0;
  check(EPSDenseSIGetShiftUsed(problem, &shift, nullptr));
  check(EPSDenseSIGetAlphaBeta(problem, 0, &alpha, &beta));
  expect_values({shift, alpha / beta}, {30, pinned_clamped}, 2e-4);
}

TEST(Turning, AFreeFrameHasAZeroLoadAndSharesItsTranslation) {
  const TestPencil pencil = loaded_beam({1, 1, 1, -1, -1, 2});
  for (const std::string& backend : backend_options()) {
    Problem problem(pencil, MATAIJ);
    const Result result = problem.solve(backend + "-eps_all");
    EXPECT_EQ(std::count(result.values.begin(), result.values.end(), 0.0), 1);
    expect_pairs_of_unit_form(pencil, result);
    EXPECT_THAT(counts_and_rank(problem), ElementsAre(13, 0, 1, 13));
  }
}

TEST(Turning, APenaltyMayHoldAFrameWhoseLoadsCancelOnTheDiagonal) {
  TestPencil pencil = loaded_beam({1, -1, 0.5, 0.25});
  const Reals expected = Problem(without(pencil, {0, 1})).solve().values;
  pencil.a(0, 0) = pencil.a(1, 1) = 1e30;
  for (const std::string& backend : backend_options()) {
    const Reals values = Problem(pencil, MATAIJ).solve(backend + "-eps_all").values;
    ASSERT_EQ(values.size(), expected.size() + 1);  // the translation is unloaded, and the other penalty has a mode
    expect_values(pick(values, indices_where(length(values), [&](Index i) { return std::abs(values[i]) < 1e20; })),
                  expected);
  }
}

TEST(Turning, UnloadedUnknownsAreTheInfiniteEigenvectors) {
  const TestPencil pencil{Dense::tridiagonal(4, 2, -1), Dense::diagonal({1, 0, -1, 0})};
  Problem problem(pencil);
  problem.solve();
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(2, 2, 0, 2));
  for (PetscInt i = 0; i < 2; ++i) {
    const Owned<Vec> vector = vec_of(problem.a(), pencil.a);
    check(EPSDenseSIGetInfiniteEigenvector(problem, i, vector));
    EXPECT_LE((pencil.b * dense_of(vector)).largest(), 1e-14);
    EXPECT_NEAR(dense_of(vector).column_lengths()[0], 1, 1e-14);
  }
}

// The two vectors of the zero differ in the sign of v^H B v.
TEST(Turning, DeflatingAnyPairBesideADoubleZeroLeavesTheOtherValues) {
  const TestPencil pencil{Dense::of_rows({{3, 9, 0}, {9, 27, 0}, {0, 0, 0}}),
                          Dense::of_rows({{1, 5, 2}, {5, 9, -2}, {2, -2, -4}})};
  const Result whole = Problem(pencil).solve();
  expect_values(whole.values, {0, 0, 3});
  for (Index j = 0; j < 3; ++j) {
    Problem problem(pencil);
    Owned<Vec> vector = vec_of(problem.a(), whole.vectors, j);
    check(EPSSetDeflationSpace(problem, 1, vector.receive()));
    expect_values(problem.solve().values, {0, j < 2 ? 3.0 : 0.0});
  }
}

TEST(Turning, ADeflationSpaceMayHoldLoadsOfBothSigns) {
  const TestPencil pencil = pushed_and_pulled();
  Problem problem(pencil);
  const Result four = problem.solve("-eps_target 0 -eps_nev 4");
  const Dense mixed = four.vectors.columns({0, 1}) * Dense::of_rows({{1, 2}, {0.3, -1}});
  const Owned<Vec> one = vec_of(problem.a(), mixed, 0), other = vec_of(problem.a(), mixed, 1);
  std::vector<Vec> space{one, other};
  check(EPSSetDeflationSpace(problem, 2, space.data()));
  const Result rest = problem.solve("-eps_target 0 -eps_nev 2");
  expect_values(rest.values, pick(four.values, {2, 3}));
  expect_pairs_of_unit_form(pencil, rest);
}

TEST(Turning, TheOptionsInTheRefusalOfTwoIndefiniteMatricesWork) {
  const Dense q = Random(1).unitary(6);
  const TestPencil pencil{congruence(q, Dense::diagonal({-2, 3, 5, -7, 9, 11})),
                          congruence(q, Dense::diagonal({1, -1, 1, -1, 1, 1}))};
  EXPECT_ERROR(Problem(pencil).solve(), "-eps_type lapack -eps_gen_non_hermitian.*-st_type densesi -eps_target X");
  for (const char* options : {"-eps_type lapack", "-eps_type krylovschur -st_type densesi"}) {
    const Result result = Problem(pencil).solve(text(options, " -eps_gen_non_hermitian -eps_target 6.5 -eps_nev 2"));
    expect_values(first(2, result.values), {7, 5});
  }
}

TEST(Turning, ARedundantUnknownWithCouplingsAndNoMassChangesNothing) {
  Problem problem(TestPencil{Dense::of_rows({{5, -1, 0, -1}, {-1, 6, 0, 6}, {0, 0, 0, 0}, {-1, 6, 0, 6}}),
                             Dense::of_rows({{-1, 0, 1, 0}, {0, 0, 1, 0}, {1, 1, 0, 1}, {0, 0, 1, 0}})});
  expect_values(problem.solve().values, {-13, 0});
}

TEST(Turning, TheNoiseOfPrintedDigitsTurnsNothing) {
  Problem problem(make_pencil("PrintedMass", 30));
  EXPECT_GT(problem.solve().values.front(), 0);
  EXPECT_EQ(turn_of(problem), "");
}

TEST(PropertyTurning, PencilsWithOneSemidefiniteMatrixHaveTheirEigenvaluesInAnyUnits) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Index n = random.integer(5, 16), rigid = random.integer(0, 1), unloaded = random.integer(0, 2);
    const bool negative_b = seed % 4 == 3;
    const Real sign = seed % 2 == 0 ? 1 : -1;
    Reals stiffness(n), loads(n), values;
    for (Index i = 0; i < n; ++i) {
      loads[i] = i >= n - unloaded ? 0 : negative_b || i % 2 == 1 ? -1 : 1;
      stiffness[i] = i < rigid ? 0 : (negative_b && i % 2 == 1 ? -sign : sign) * (1 + i + random.uniform(0, 0.5));
      if (loads[i] != 0) values.push_back(stiffness[i] / loads[i]);
    }
    std::sort(values.begin(), values.end());
    const Dense basis = random.with_spectrum(falling(n, 1));
    const TestPencil pencil = in_other_units(
        random, {congruence(basis, Dense::diagonal(stiffness)), congruence(basis, Dense::diagonal(loads))});
    const Request request = request_for(seed, values);
    for (const std::string& backend : backend_options()) {
      SCOPED_TRACE(text(seed, " ", backend, request.options));
      Problem problem(pencil, MATAIJ);
      const Answer answer = answer_to(problem, backend + request.options);
      ASSERT_EQ(length(answer.values), request.count);
      for (Index i = 0; i < request.count; ++i) {
        EXPECT_NEAR(answer.values[i], values[request.first + i], 4 * answer.errors[i]);  // the entries are sums
        EXPECT_LE(answer.errors[i], 1e-8);
      }
    }
  }
}

Dense with_row_replaced(Dense m, Index row, Real diagonal) {
  for (Index j = 0; j < m.cols(); ++j) m(row, j) = j == row ? diagonal : 0;
  return m;
}

TEST(PropertySupports, RowsAloneGiveThePairsOfTheMatricesAsGiven) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const Index n = random.integer(6, 14);
    const TestPencil whole{random.with_spectrum(falling(n, 2)), Dense::tridiagonal(n, 4, 1)};
    const Real mass = seed % 3;
    const TestPencil pencil{with_row_replaced(with_row_replaced(whole.a, 0, 1), 3, 7),
                            with_row_replaced(with_row_replaced(whole.b, 0, mass), 3, mass)};
    Reals expected = Problem(without(whole, {0, 3})).solve().values;
    if (mass > 0) expected.insert(expected.end(), {1 / mass, 7 / mass});
    std::sort(expected.begin(), expected.end());
    for (const std::string& backend : backend_options()) {
      SCOPED_TRACE(text(seed, " ", backend));
      Problem problem(pencil, MATAIJ);
      const Result result = problem.solve(backend + "-eps_all");
      expect_values(result.values, expected);
      const Dense& v = result.vectors;
      EXPECT_LE((pencil.a * v - pencil.b * v * Dense::diagonal(result.values)).largest(), 1e-13);
      EXPECT_THAT(turn_of(problem), HasSubstr("2 supports are imposed on rows alone"));
    }
  }
}

TEST(Supports, AModeNearTheEigenvalueOfASupportDoesNotMoveIt) {
  const Indices support_second{0, 6, 1, 2, 3, 4, 5};
  for (const Real gap : {0.0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-8, 1e-5}) {
    Random random(1);
    TestPencil pencil{random.with_spectrum({0.3, 0.6, 1 + gap, 2, 3, 4}).padded(7), Dense::identity(7)};
    pencil.a.place(0, 6, random.gaussian(6, 1));
    pencil.a(6, 6) = 1;
    pencil.a = pencil.a.part(support_second, support_second);
    const Result result = Problem(pencil).solve();
    expect_values(result.values, {0.3, 0.6, 1, 1 + gap, 2, 3, 4}, 1e-13);
    for (Real length : (pencil.a * result.vectors - result.vectors * Dense::diagonal(result.values)).column_lengths())
      EXPECT_LE(length, 1e-13) << gap;
  }
}

TEST(Supports, TheInfiniteEigenvectorIsANullVectorOfBAsGiven) {
  const TestPencil pencil{with_row_replaced(Dense::tridiagonal(6, 2, -1), 5, 1),
                          with_row_replaced(Dense::tridiagonal(6, 4, 1), 5, 0)};
  Problem problem(pencil);
  problem.solve();
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(5, 1, 0, 5));
  const Owned<Vec> vector = vec_of(problem.a(), pencil.a);
  check(EPSDenseSIGetInfiniteEigenvector(problem, 0, vector));
  EXPECT_LE((pencil.b * dense_of(vector)).largest(), 1e-15);
  EXPECT_NEAR(dense_of(vector).column_lengths()[0], 1, 1e-15);
}

TEST(Supports, RowsReplacedInAAloneAreNamed) {
  const TestPencil pencil{with_row_replaced(Dense::tridiagonal(6, 2, -1), 5, 1), Dense::tridiagonal(6, 4, 1)};
  for (const std::string& backend : backend_options()) {
    EXPECT_ERROR(Problem(pencil, MATAIJ).solve(backend),
                 "replace rows in A alone .row 5.* Set these rows of B to zero");
  }
}

TEST(Turning, ABarelyStiffModeKeepsItsFiniteLoad) {
  const TestPencil pencil{Dense::of_rows({{1, 1}, {1, 1 + 32 * kEpsilon}}), Dense::diagonal({1, -2})};
  expect_values(Problem(pencil).solve().values, {0, 0.5});
}

TEST(Supports, ClearingThemDoesNotMakeAMatrixLookTriangular) {
  const TestPencil pencil{Dense::of_rows({{1, 0, 0}, {4, 2, 5}, {0, 0, 3}}), Dense::identity(3)};
  const TestPencil wider{Dense::of_rows({{1, 0, 0, 0}, {4, 2, 5, 0}, {0, 0, 3, 6}, {0, 0, 0, 7}}), Dense::identity(4)};
  expect_values(Problem(pencil).solve().values, {1, 2, 3});
  EXPECT_ERROR(Problem(wider).solve(), "Correct the matrix");
}

TEST(Asymmetry, ASaddlePointWithTheWrongSignIsNamed) {
  const TestPencil pencil{Dense::of_rows({{2, -1, 1}, {-1, 2, 1}, {-1, -1, 0}}), Dense::diagonal({1, 1, 0})};
  EXPECT_ERROR(Problem(pencil).solve(), "Only signs differ, as in a saddle point");
}

TEST(Asymmetry, OtherUnitsDoNotHideIt) {
  const Dense units = Dense::diagonal({1e6, 1, 1, 1e6});
  Dense a = Dense::tridiagonal(4, 2, -1);
  a(1, 2) = -0.5;
  EXPECT_ERROR(Problem(TestPencil{units * a * units, units * units}).solve(), "A is not (symmetric|Hermitian)");
}

}  // namespace
}  // namespace densesi::test
