// The mumps back end.
#include "backend/mumps/mumps.hpp"
#include "matrix/indices.hpp"
#include "program/support/models.hpp"
#include "slepc/peers/measure.hpp"
#include "support/answers.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

const char* const kCondensed = "-eps_densesi_backend mumps ";

#if defined(DENSESI_HAVE_MUMPS)

DenseSIBackend backend_used(EPS eps) {
  DenseSIBackend backend{};
  check(EPSDenseSIGetBackendUsed(eps, &backend));
  return backend;
}

Result condensed(const TestPencil& pencil) { return Problem(pencil, MATAIJ).solve(text(kCondensed, "-eps_all")); }

TestPencil membrane(Index side) {
  const Model model = steklov(side);
  return {Dense(model.stiffness), Dense(model.mass), 4 * side - 4, {0}};
}

// A multiplier that makes two unknowns equal.
TestPencil tied(const TestPencil& pencil, Index i, Index j) {
  const Index n = pencil.a.rows();
  TestPencil result{pencil.a.padded(n + 1), pencil.b.padded(n + 1), pencil.finite, pencil.lowest};
  result.a(n, i) = result.a(i, n) = 1;
  result.a(n, j) = result.a(j, n) = -1;
  return result;
}

TEST(Condensation, SolvesEveryKindOfPencil) {
  for (const auto& kind : pencil_kinds()) {
    SCOPED_TRACE(kind.first);
    const TestPencil pencil = make_pencil(kind.first, 48);
    expect_solved(pencil, condensed(pencil));
  }
  for (const auto& [name, pencil] : tiny_pencils()) {
    SCOPED_TRACE(name);
    expect_solved(pencil, condensed(pencil));
  }
}

TEST(Condensation, SolvesAFreeStructureWithComplexCouplings) {
  TestPencil pencil = membrane(12);
  Dense phases = Random(2).gaussian(144, 1), gauge(144, 144);
  for (Index i = 0; i < 144; ++i) gauge(i, i) = phases(i, 0) / std::abs(phases(i, 0));
  pencil.a = congruence(gauge, pencil.a);
  expect_solved(pencil, condensed(pencil));
}

// Each mass loses most of its diagonal with its massless neighbour, but keeps the rounding errors of the whole.
TEST(Condensation, FindsAMechanismAmongEntriesThatCancel) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Dense springs = Dense::of_rows({{1, 0, 0, 1}, {0, 1, 0, -1}, {-1, 0, 1, 0}, {0, -1, 0, 0}});
    const Dense stiffness =
        congruence(springs, Dense::diagonal({random.uniform(600, 900), random.uniform(600, 900), 1, 1}));
    Dense basis(5, 4);
    basis.place(0, 0, Dense::diagonal({random.uniform(1, 2), random.uniform(1, 2), 1, 1}));
    basis.place(4, 0, random.gaussian(1, 2));
    Problem problem(TestPencil{congruence(basis, stiffness), congruence(basis, Dense::diagonal({1, 2, 0, 0}))}, MATAIJ);
    problem.solve(text(kCondensed, "-eps_all"));
    EXPECT_THAT(counts_and_rank(problem), testing::ElementsAre(2, 2, 1, 2)) << seed;
  }
}

// The Schur complement of the second body is zero, and says nothing of how soft its springs are.
TEST(Condensation, FindsTheRigidModeOfASoftBodyBesideStiffOnes) {
  Dense springs(9, 5);
  const std::vector<std::pair<Index, Index>> ends{{0, 2}, {1, 2}, {3, 4}, {4, 5}, {7, 8}};
  for (Index k = 0; k < 5; ++k) springs(ends[k].first, k) = -(springs(ends[k].second, k) = 1);
  TestPencil pencil{congruence(springs, Dense::diagonal({72, 72 * 0x1p33, 3, 7, 0x1p40})),
                    Dense::diagonal({0, 0, 1, 0, 0, 1, 4, 0, 8})};
  pencil.a(6, 6) = 0x1p33;
  Problem problem(pencil, MATAIJ);
  const Answer answer = answer_to(problem, text(kCondensed, "-eps_smallest_real -eps_nev 1"));
  ASSERT_EQ(length(answer.values), 1);
  EXPECT_LE(std::abs(answer.values[0]), answer.errors[0]);
}

TEST(Condensation, HandlesMultipliersOnMassiveAndMasslessUnknowns) {
  TestPencil pencil = tied(tied(tied(membrane(10), 0, 99), 44, 55), 3, 33);
  pencil.finite = 35;
  expect_solved(pencil, condensed(pencil));
}

TEST(Condensation, HandlesAMasslessPartThatFloats) {
  TestPencil pencil = spring_chain(10);
  pencil.a = pencil.a.padded(24);
  pencil.b = pencil.b.padded(24);
  pencil.a.place(21, 21, 0.3 * tiny_pencils().at("DoubleEigenvalue").a);
  expect_solved(pencil, condensed(pencil));
}

TEST(Condensation, UnknownsWithNoEntriesInTheEliminatedBlockAreSingular) {
  const auto expect_singular = [](const Sparse& block, const Indices& expected) {
    Indices found = singular_unknowns(PETSC_COMM_WORLD, block);
    broadcast(PETSC_COMM_WORLD, found);
    EXPECT_THAT(found, testing::UnorderedElementsAreArray(expected));
  };
  expect_singular({1, {}}, {0});
  expect_singular({30, {}}, range(30));
  expect_singular({5, {{1, 3, 1}, {3, 1, 1}, {4, 4, 1}}}, {0, 2});
}

// The massless unknowns have an eigenvalue near zero when the others are held, so that condensing magnifies errors.
TEST(Condensation, ANearlyResonantInteriorStillGivesStablePairs) {
  TestPencil pencil = membrane(12);
  pencil.lowest.clear();
  const Real resonance = 4 - 4 * std::cos(std::acos(-1.0) / 11);
  for (Real gap : {1e-3, 1e-6, 1e-9}) {
    SCOPED_TRACE(gap);
    const TestPencil shifted{pencil.a - (resonance + gap) * Dense::identity(144), pencil.b, 44};
    expect_solved(shifted, condensed(shifted));
    EXPECT_EQ(Problem(shifted).solve().values.size(), 44U);
  }
}

// Small diagonals delay the pivots, and the factors outgrow the workspace that the analysis foresaw.
TEST(Condensation, SolvesWhenMumpsHasToDelayItsPivots) {
  Model model = steklov(40);
  for (Entry& entry : model.stiffness.entries) entry.value *= entry.row == entry.col ? 1e-3 * (1 + entry.row % 3) : 1;
  MatPair pencil = mats_of(PETSC_COMM_WORLD, model);
  Problem problem(Owned<Mat>(Mat(pencil.a)), Owned<Mat>(Mat(pencil.b)));
  ASSERT_EQ(problem.solve(text(kCondensed, "-eps_all")).values.size(), 156U);
  EXPECT_LE(measure(pencil, problem).worst_error(), 1e-13);
}

TEST(Condensation, ErrorsAreThoseOfTheOriginalMatrices) {
  TestPencil pencil = spring_chain(20);
  pencil.a(0, 1) += 1e-7;
  const Result result = condensed(pencil);
  const Real error = worst(backward_errors(pencil, result));
  EXPECT_GT(error, 1e-9);
  EXPECT_NEAR(worst(result.estimates), error, error / 5);
}

TEST(Condensation, DeflatesAndSelects) {
  const TestPencil pencil = membrane(9);
  const Result all = condensed(pencil);
  Problem problem(pencil, MATAIJ);
  const Owned<Vec> rigid = vec_of(problem.a(), all.vectors);
  Vec space = rigid;
  check(EPSSetDeflationSpace(problem, 1, &space));
  const Result result = problem.solve(text(kCondensed, "-eps_target 0 -eps_nev 3"));
  expect_values(result.values, pick(all.values, {1, 2, 3}));
  expect_stable(pencil, result);
}

TEST(Condensation, BadInputIsRefusedOnEveryRank) {
  TestPencil pencil = spring_chain(10);
  pencil.b(19, 19) = pencil.a(3, 3) = -1;
  EXPECT_ERROR(condensed(pencil), "Neither A nor B is semidefinite");
  pencil.a(20, 18) = 1;
  EXPECT_ERROR(condensed(pencil), "A is not (symmetric|Hermitian) .entry .20, 18.");
  pencil.a(20, 20) = std::nan("");
  EXPECT_ERROR(condensed(pencil), "NaN in row 20, column 20");
}

TEST(Condensation, IsChosenForLargeSparseProblemsWithFewMasses) {
  const auto choice = [](Index side, MatType type) {
    const Model model = steklov(side);
    Problem problem(convert(make_sparse_mat(PETSC_COMM_WORLD, model.stiffness), type),
                    convert(make_sparse_mat(PETSC_COMM_WORLD, model.mass), type));
    problem.solve("-eps_densesi_backend auto");
    EXPECT_THAT(problem.view(), testing::HasSubstr(text(DenseSIBackends[backend_used(problem)], " (chosen")));
    return backend_used(problem);
  };
  EXPECT_EQ(choice(25, MATAIJ), DENSESI_BACKEND_MUMPS);
  EXPECT_NE(choice(25, MATDENSE), DENSESI_BACKEND_MUMPS);
  EXPECT_EQ(choice(5, MATAIJ), DENSESI_BACKEND_LAPACK);
}

#else

TEST(Condensation, AMissingMumpsIsNamed) {
  EXPECT_ERROR(Problem(spring_chain(4), MATAIJ).solve(kCondensed), "built without MUMPS");
}

#endif

}  // namespace
}  // namespace densesi::test
