// No quotient of noise takes the place of a wanted pair, and no option is needed for that.
#include "support/beams.hpp"

namespace densesi::test {
namespace {

// Even-tempered Gaussians on a chain of atoms, with their kinetic energy less an attraction. The overlap falls smoothly
// to rounding error, or to the noise that is added.
TestPencil diffuse_basis(Random& random, Real noise) {
  const Index atoms = random.integer(8, 12), shells = random.integer(4, 6), n = atoms * shells;
  const Real step = random.uniform(0.7, 1.2), widest = random.uniform(0.01, 0.03), ratio = random.uniform(2, 2.6);
  TestPencil pencil{Dense(n, n), Dense(n, n)};
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < n; ++j) {
      const Index apart = i / shells - j / shells;
      const Real x = widest * std::pow(ratio, i % shells), y = widest * std::pow(ratio, j % shells);
      const Real reduced = x * y / (x + y), distance = std::pow(step * static_cast<Real>(apart), 2);
      pencil.b(i, j) = std::pow(2 * std::sqrt(x * y) / (x + y), 1.5) * std::exp(-reduced * distance);
      pencil.a(i, j) = pencil.b(i, j) * (reduced * (3 - 2 * reduced * distance) - 0.25);
    }
  }
  return {(pencil.a + noise * random.indefinite(n)).hermitian_part(),
          (pencil.b + noise * random.indefinite(n)).hermitian_part()};
}

TEST(PropertyGhosts, TheLowestStatesSurviveAnOffsetOtherUnitsARedundantFunctionAndAnOption) {
  Index projections = 0;
  for (unsigned seed = 0; seed < 24; ++seed) {
    Random random(seed);
    TestPencil pencil = diffuse_basis(random, seed % 3 == 0 ? 1e-10 : 2e-16);
    const Reals expected = first(2, canonical_eigenvalues(pencil, 1e-7));
    // Noise that leaves the overlap definite looks like data, and must be declared. An offset would add to that.
    const bool is_hidden = seed % 3 == 0 && length(canonical_eigenvalues(pencil, 0)) == pencil.a.rows();
    const Real offset = seed % 2 == 0 || is_hidden ? 0 : -std::pow(10, random.uniform(1, 3));
    pencil.a = pencil.a + offset * pencil.b;
    if (random.integer(0, 1) == 0) pencil = with_redundant_unknown(random, pencil);
    if (random.integer(0, 1) == 0) pencil = in_other_units(random, pencil);
    std::string option = random.integer(0, 2) == 0 ? " -eps_densesi_input_error 1e-15" : "";
    if (is_hidden) option = " -eps_densesi_input_error 1e-10";
    for (const char* request : {"-eps_all", "-eps_smallest_real -eps_nev 2"}) {
      SCOPED_TRACE(text(seed, " ", request, option));
      Problem problem(pencil);
      const Result result = problem.solve(request + option);
      ASSERT_GE(length(result.values), 2);
      for (Index j = 0; j < 2; ++j) {  // a larger space lowers a state a little, and cannot raise it
        EXPECT_LT(result.values[j] - offset, expected[j] + 1e-4);
        EXPECT_GT(result.values[j] - offset, std::max(expected[j] - 1e-2, -0.25));
      }
      const Dense gram = result.vectors.adjoint() * pencil.b * result.vectors;
      for (Index j = 0; j < gram.rows(); ++j) EXPECT_NEAR(std::real(gram(j, j)), 1, 0.1);
      projections += counts_and_rank(problem)[2] > 1 ? 1 : 0;
    }
  }
  EXPECT_GT(projections, 24);
}

TEST(PropertyGhosts, AnOverlapToleranceIsCanonicalOrthogonalisationWhateverAIs) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    Random random(seed);
    TestPencil pencil = diffuse_basis(random, seed % 2 == 0 ? 1e-10 : 0);
    const Index n = pencil.a.rows();
    if (seed % 3 == 0) pencil.a = pencil.a + 1e-3 * Dense::identity(n);  // so that what is cut has a stiffness
    pencil.b = 40 * pencil.b;
    const Reals expected = canonical_eigenvalues(pencil, 4e-5);
    const Index kept = length(expected);
    for (const std::string& backend : backend_options()) {
      Problem problem(pencil, MATAIJ);
      const Result result = problem.solve(backend + "-eps_all -eps_densesi_overlap_tol 4e-5");
      expect_values(result.values, expected, 1e-6);
      EXPECT_THAT(counts_and_rank(problem), testing::ElementsAre(kept, 0, n - kept, kept));
      EXPECT_LE((result.vectors.adjoint() * pencil.b * result.vectors - Dense::identity(kept)).largest(), 1e-7);

      Owned<Vec> lowest = vec_of(problem.a(), result.vectors);
      check(EPSSetDeflationSpace(problem, 1, lowest.receive()));
      expect_values(problem.solve(backend + "-eps_smallest_real -eps_nev 1").values, {expected[1]}, 1e-6);
    }
  }
}

TEST(Ghosts, AnOverlapToleranceMayCutNothingOrEverything) {
  Problem problem(TestPencil{Dense::diagonal({1, 6}), Dense::diagonal({1, 3})});
  expect_values(problem.solve("-eps_all -eps_densesi_overlap_tol 0.5").values, {1, 2});
  expect_values(problem.solve("-eps_all -eps_densesi_overlap_tol 2").values, {2});
  expect_values(problem.solve("-eps_all -eps_densesi_overlap_tol 3").values, {});
  EXPECT_ERROR(check(EPSDenseSISetOverlapTol(problem, -1e-6)), "overlap_tol must be at least 0");
  check(EPSDenseSISetOverlapTol(problem, PETSC_DEFAULT));
  expect_values(problem.solve().values, {1, 2});
}

// The third function is a near copy. Its quotient lies 64 below the others, within its error.
TestPencil with_ghost() {
  const Real overlap = 0x1p-44, offset = -0x1p13;
  const Dense copy = Dense::of_rows({{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 1, 1, 0}, {0, 0, 0, 1}});
  const Dense b = congruence(copy, Dense::diagonal({1, 1, overlap, 1}));
  return {congruence(copy, Dense::diagonal({1, 2, -64 * overlap, 3})) + offset * b, b};
}

TEST(Ghosts, AGhostThatShowsIsProjectedOutOfThePartAndOfTheWhole) {
  for (const std::string& backend : backend_options()) {
    for (const Index count : {1, 3}) {
      Problem problem(with_ghost(), MATAIJ);
      const Result result = problem.solve(backend + (count == 1 ? "-eps_smallest_real -eps_nev 1" : "-eps_all"));
      expect_values(result.values, first(count, {-8191, -8190, -8189}));
      EXPECT_THAT(counts_and_rank(problem), testing::ElementsAre(3, 0, 1, 3));
      PetscInt projected = 0;
      Real level = 0;
      check(EPSDenseSIGetProjection(problem, &projected, &level));
      EXPECT_EQ(projected, 1);
      EXPECT_THAT(level, testing::AllOf(testing::Gt(0x1p-45), testing::Lt(0x1p-42)));
      EXPECT_THAT(problem.view(), testing::HasSubstr("projected out: 1,"));
    }
  }
}

TEST(Ghosts, AValueThatCannotBePlacedConvergesAndIsNamed) {
  Dense a = Dense::diagonal({1, 2, 0, 0});
  a.place(2, 2, Dense::of_rows({{1e6, 1e6}, {1e6, 1e6 + 3}}));
  for (const char* request : {"-eps_all", "-eps_smallest_real -eps_nev 2"}) {
    Problem problem(TestPencil{a, Dense::identity(4)});
    const Result result = problem.solve(text(request, " -eps_densesi_input_error 1e-6"));
    for (PetscInt i = 0; i < length(result.values); ++i) {
      PetscBool determined = PETSC_FALSE;
      check(EPSDenseSIGetDetermined(problem, i, &determined));
      EXPECT_EQ(determined, i != 1);
    }
    EXPECT_THAT(problem.view(), testing::HasSubstr("reach their neighbours: 1"));
  }
}

TEST(PropertyGhosts, RigidModesAreDeterminedHoweverTheyScatter) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Dense basis = random.with_spectrum({1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2, 2.1});
    Reals values(12, 0);
    values[0] = 1;
    Problem problem(TestPencil{congruence(basis, Dense::diagonal(values)), congruence(basis, Dense::identity(12))});
    problem.solve();
    EXPECT_THAT(problem.view(), testing::Not(testing::HasSubstr("undetermined")));
  }
}

TEST(Ghosts, ANegativeOverlapIsProjectedOutWhereItsStiffnessIsNoiseToo) {
  const TestPencil pencil{Dense::of_rows({{1, 1}, {1, 1}}), Dense::of_rows({{1, 1}, {1, 1 - 1e-7}})};
  expect_values(Problem(pencil).solve().values, {1}, 1e-6);
}

TEST(Ghosts, ADefiniteDiagonalStiffnessSharesNoNullVector) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const TestPencil pencil{Dense::diagonal({2e4, 4e2, 2e3, 3e1, 4e6}), random.of_rank(5, 3)};
    Problem problem(pencil);
    expect_values(problem.solve("-eps_all -eps_densesi_input_error 5e-6").values, Problem(pencil).solve().values, 1e-7);
    EXPECT_THAT(counts_and_rank(problem), testing::ElementsAre(3, 2, 0, 3));
  }
}

// A square plate in shear, in products of the polynomials x^p (1 - x). Its loads come in pairs of opposite signs.
TEST(Ghosts, ANearlyDependentBasisKeepsEveryLoadInBuckling) {
  constexpr Index kSide = 7;
  const auto integral = [](Index p, Index q, Index first, Index second) {  // of a product of two derivatives
    long double sum = 0;
    for (const Index i : {p + 1, p + 2}) {
      for (const Index j : {q + 1, q + 2}) {
        Index factor = (i - p + j - q) % 2 == 0 ? 1 : -1;
        for (Index k = 0; k < first; ++k) factor *= i - k;
        for (Index k = 0; k < second; ++k) factor *= j - k;
        if (factor != 0) sum += static_cast<long double>(factor) / (i + j - first - second + 1);
      }
    }
    return sum;
  };
  TestPencil pencil{Dense(kSide * kSide, kSide * kSide), Dense(kSide * kSide, kSide * kSide)};
  for (Index i = 0; i < kSide * kSide; ++i) {
    for (Index j = 0; j <= i; ++j) {
      const auto x = [&](Index first, Index second) { return integral(i / kSide, j / kSide, first, second); };
      const auto y = [&](Index first, Index second) { return integral(i % kSide, j % kSide, first, second); };
      pencil.a(i, j) = pencil.a(j, i) =
          static_cast<Real>(x(2, 2) * y(0, 0) + 2 * x(1, 1) * y(1, 1) + x(0, 0) * y(2, 2));
      pencil.b(i, j) = pencil.b(j, i) = static_cast<Real>(x(1, 0) * y(0, 1) + x(0, 1) * y(1, 0));
    }
  }
  Random random(1);
  for (int trial = 0; trial < 4; ++trial) {
    const Reals loads = Problem(in_other_units(random, pencil, 6)).solve().values;
    ASSERT_EQ(length(loads), 36);
    expect_values(loads, multiple_of(-1, {loads.rbegin(), loads.rend()}), 0.05);
    EXPECT_NEAR(loads[18], 92.04, 0.01);
  }
}

}  // namespace
}  // namespace densesi::test
