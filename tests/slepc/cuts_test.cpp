// What is cut from B is cut everywhere, and changes the other eigenvalues by no more than its own size.
#include "support/beams.hpp"

namespace densesi::test {
namespace {

using testing::ElementsAre;

Reals nearest_zero(const TestPencil& pencil, const std::string& options) {
  Problem problem(pencil, MATAIJ);
  return answer_to(problem, options + " -eps_target 0 -eps_nev 2").values;
}

// Compressed below and in tension above, so that B is indefinite.
TestPencil column(Index elements) {
  Reals forces(elements, 1);
  std::fill(forces.begin() + 7 * elements / 10, forces.end(), -1);
  return loaded_beam(forces);
}

TEST(Cuts, LightRotationsThatAreCutActAsNoSpring) {
  TestPencil pencil = without(column(40), {0, 1});
  pencil.b = Dense(80, 80);
  for (Index i = 0; i < 80; i += 2) pencil.b(i, i) = 1;
  const Reals massless = nearest_zero(pencil, "");
  for (Index i = 1; i < 80; i += 2) pencil.b(i, i) = 1e-7;
  for (const std::string& backend : backend_options()) {
    Problem problem(pencil, MATAIJ);
    const Answer answer = answer_to(problem, backend + "-eps_all -eps_densesi_rank_tol 1e-6");
    expect_values(first(2, answer.values), massless, 1e-8);
    EXPECT_THAT(counts_and_rank(problem), ElementsAre(40, 40, 0, 40));
  }
}

TEST(Cuts, TheNegativePartOfPrintedMassesActsAsNoSpring) {
  TestPencil pencil = without(column(30), {0, 1}), printed = pencil;
  pencil.b = printed.b = Dense(60, 60);
  Random random(1);
  for (Index i = 0; i < 60; i += 2) {
    const Real arm = random.uniform(0.02, 0.05);
    pencil.b.place(i, i, Dense::of_rows({{1, arm}, {arm, arm * arm}}));
    printed.b.place(i, i, Dense::of_rows({{1, arm}, {arm, arm * arm * (1 + random.uniform(-3e-6, 3e-6))}}));
  }
  expect_values(nearest_zero(printed, ""), nearest_zero(pencil, ""), 1e-6);
}

TEST(Cuts, ARankToleranceLeavesTheStiffnessOfAColumnAlone) {
  const TestPencil pencil = without(column(80), {0, 1});
  expect_values(nearest_zero(pencil, "-eps_densesi_rank_tol 1e-6"), nearest_zero(pencil, ""), 1e-7);
}

TEST(Cuts, ARankToleranceIgnoresTheSignOfWhatItCuts) {
  Random random(3);
  for (const Real noise : {1e-10, -1e-10}) {
    for (const Real second : {1, -1}) {
      for (const Dense& basis : {Dense::identity(3), random.unitary(3)}) {
        for (const Real stiffness : {1e-10, 1.0}) {
          Problem problem(TestPencil{congruence(basis, Dense::diagonal({1, 2, stiffness})),
                                     congruence(basis, Dense::diagonal({1, second, noise}))});
          expect_values(answer_to(problem, "-eps_all -eps_densesi_rank_tol 1e-6").values,
                        second > 0 ? Reals{1, 2} : Reals{-2, 1}, 1e-8);
        }
      }
    }
  }
}

// The direction has no mass, and twenty times the stiffness that the noise explains. It halves the lowest eigenvalue.
TEST(Cuts, DeclaredNoiseKeepsASoftDirectionThatTheEntriesDetermine) {
  const Dense mixing = Dense::of_rows({{1, 0, 0}, {0, 1, 0}, {0, 1, 1}});
  Problem problem(TestPencil{congruence(mixing, Dense::of_rows({{1, 0, 2e-3}, {0, 2, 0}, {2e-3, 0, 8e-6}})),
                             congruence(mixing, Dense::diagonal({1, 1, 0}))});
  expect_values(problem.solve("-eps_all -eps_densesi_input_error 1e-7").values, {0.5, 2}, 1e-8);
}

// The overhang is softer than the noise, so it may be a mechanism. But it is no support.
TEST(Cuts, DeclaredNoiseAddsNoSupportToAMasslessOverhang) {
  TestPencil pencil = loaded_beam(Reals(100, 0));
  for (const Index node : {70, 80, 90, 100}) pencil.b(2 * node, 2 * node) = 1;
  const Reals expected = Problem(pencil).solve().values;
  for (const std::string& backend : backend_options()) {
    Problem problem(pencil, MATAIJ);
    const Reals values = problem.solve(backend + "-eps_all -eps_densesi_input_error 1e-6").values;
    ASSERT_EQ(length(values), 4);
    for (Index j = 0; j < 4; ++j) EXPECT_NEAR(values[j], expected[j], 1e-6 * expected[2]);
  }
}

Dense spring_line(Index n) {
  Dense a = 2 * Dense::identity(n);
  for (Index k = 0; k + 1 < n; ++k) a(k, k + 1) = a(k + 1, k) = -1;
  return a;
}

// Of the vectors that B annihilates, those that leave the supports at rest have a stiffness and no noise.
TEST(PropertyCuts, PenaltiesUnderADenseSingularMassActAsSupports) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    Random random(seed);
    TestPencil pencil{spring_line(12), random.of_rank(12, 8)};
    const Reals expected = Problem(without(pencil, {0, 1})).solve().values;
    pencil.b = (pencil.b + 1e-8 * random.indefinite(12)).hermitian_part();
    for (const Index i : {0, 1}) pencil.a(i, i) += 1e20;
    SCOPED_TRACE(seed);
    expect_values(Problem(pencil).solve("-eps_smallest_real -eps_nev 3 -eps_densesi_input_error 1e-7").values,
                  first(3, expected), 1e-4);
  }
}

TEST(PropertyCuts, NoiseBelowTheRankToleranceChangesNoStructure) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    Random random(seed);
    // A multiplier holds the first mass, and the last unknown is unused.
    TestPencil pencil{Dense(10, 10), Dense::diagonal({1, 2, 1, 0, seed % 2 == 0 ? 2.0 : -2.0, 1, 0, 3, 0, 0})};
    pencil.a.place(0, 0, spring_line(8));
    pencil.a(0, 8) = pencil.a(8, 0) = 1;
    const Reals expected = Problem(pencil).solve().values;
    if (seed % 4 < 2) pencil = with_redundant_unknown(random, pencil);
    pencil.b = (pencil.b + 1e-11 * random.indefinite(pencil.b.rows())).hermitian_part();
    SCOPED_TRACE(seed);
    Problem problem(pencil);
    const Result result = problem.solve("-eps_all -eps_densesi_rank_tol 1e-8");
    expect_values(result.values, expected, 1e-7);

    Owned<Vec> lowest = vec_of(problem.a(), result.vectors);
    check(EPSSetDeflationSpace(problem, 1, lowest.receive()));
    expect_values(problem.solve().values, {expected.begin() + 1, expected.end()}, 1e-7);
  }
}

TEST(Cuts, DeclaredNoiseAddsNoSupportToAColumnOnPenalties) {
  TestPencil pencil = column(12);
  const Reals clamped = nearest_zero(without(pencil, {0, 1}), "");
  for (const Index i : {0, 1}) pencil.a(i, i) += 1e20;
  for (const char* option : {"input_error 1e-14", "input_error 1e-7", "rank_tol 1e-8"})
    expect_values(nearest_zero(pencil, text("-eps_densesi_", option)), clamped, 1e-6);
}

}  // namespace
}  // namespace densesi::test
