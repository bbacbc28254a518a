// The Lanczos side holds where the direct side does, and the two agree.
#include "support/answers.hpp"

namespace densesi::test {
namespace {

// A particle in a parabolic well, in crowded Gaussians with random phases. Its levels are the odd numbers, and the
// overlap is singular to rounding.
TestPencil crowded_well(Random& random, Index n, Real crowding) {
  const Real step = 20.0 / static_cast<Real>(n - 1), exponent = crowding / step / step;
  TestPencil pencil{Dense(n, n), Dense(n, n)};
  Dense phases(n, n);
  for (Index i = 0; i < n; ++i) {
    const Scalar phase = random.gaussian(1, 1)(0, 0);
    phases(i, i) = phase / std::abs(phase);
    for (Index j = 0; j < n; ++j) {
      const Real apart = exponent * squared(step * static_cast<Real>(i - j)),
                 centre = step * static_cast<Real>(i + j) / 2 - 10;
      pencil.b(i, j) = std::exp(-apart / 2);
      pencil.a(i, j) = pencil.b(i, j) * (exponent * (1 - apart) + centre * centre + 0.25 / exponent);
    }
  }
  return {congruence(phases, pencil.a), congruence(phases, pencil.b)};
}

TestPencil free_chain(Index n) {
  Dense links(n, n - 1);
  for (Index k = 0; k + 1 < n; ++k) links(k, k) = 1, links(k + 1, k) = -1;
  TestPencil pencil{links * links.adjoint(), Dense::identity(n)};
  for (Index k = 0; k < n; ++k)
    pencil.lowest.push_back(2 - 2 * std::cos(PETSC_PI * static_cast<Real>(k) / static_cast<Real>(n)));
  return pencil;
}

Reals by_lanczos(Problem& problem, const std::string& options, Index most = 1000) {
  const Reals values = problem.solve("-eps_type krylovschur -st_type densesi " + options).values;
  Reals nearest = first(std::min(most, length(values)), values);
  std::sort(nearest.begin(), nearest.end());
  return nearest;
}

TEST(Lanczos, HoldsInABasisThatIsDependentToRounding) {
  Random random(1);
  for (const Real crowding : {0.1, 0.05}) {
    for (const std::string type : {"-eps_gen_hermitian", "-eps_gen_non_hermitian"}) {
      Problem problem(crowded_well(random, 160, crowding));
      expect_values(by_lanczos(problem, type + " -eps_nev 4 -eps_target 0", 4), {1, 3, 5, 7}, 1e-6);
      EXPECT_THAT(problem.view(), testing::HasSubstr("unknowns left out"));
      expect_values(by_lanczos(problem, type + " -eps_nev 4 -eps_target 12.3", 4), {9, 11, 13, 15}, 1e-6);
    }
  }
  Problem problem(crowded_well(random, 160, 0.1));
  for (const char* interval : {"2,8", "2.99,7.001", "1.0001,8.9999"})
    expect_values(by_lanczos(problem, text("-eps_gen_hermitian -eps_interval ", interval)), {3, 5, 7}, 1e-6);
}

TEST(Lanczos, LeavesNothingOutOfARegularPencil) {
  Problem problem(spring_chain(20));
  by_lanczos(problem, "-eps_gen_hermitian -eps_nev 2 -eps_target 0");
  EXPECT_THAT(problem.view(), testing::Not(testing::HasSubstr("unknowns left out")));
}

TEST(Lanczos, SlicesAnIntervalWhoseEndIsAnEigenvalueOrJustBesideOne) {
  Random random(2);
  const TestPencil chain = free_chain(24);
  const Reals& values = chain.lowest;
  for (const TestPencil& pencil : {chain, with_redundant_unknown(random, chain)}) {
    for (const MatType type : {MATDENSE, MATAIJ}) {
      Problem problem(pencil, type);
      const auto slice = [&](Real from, Real to) {
        return by_lanczos(problem, text("-eps_gen_hermitian -eps_interval ", std::setprecision(17), from, ",", to));
      };
      expect_values(slice(0, 0.1), first(3, values));
      expect_values(slice(1e-9, 0.1), {values[1], values[2]});
      expect_values(slice(0.01, values[3]), {values[1], values[2], values[3]});
    }
  }
}

TEST(Lanczos, SlicesAnIntervalThatIsSetInCode) {
  const TestPencil pencil = spring_chain(30);
  Problem problem(pencil);
  by_lanczos(problem, "-eps_gen_hermitian -eps_target 0");
  check(EPSSetInterval(problem, 0, 0.1));
  check(EPSSetWhichEigenpairs(problem, EPS_ALL));
  expect_values(by_lanczos(problem, ""), first(4, pencil.lowest));
}

// Masses of which some are zero, and some multipliers, in a dense basis.
TestPencil with_multipliers(Random& random, Index n, Index massless, Index multipliers) {
  Reals stiffnesses(n), masses(n, 0);
  for (Real& stiffness : stiffnesses) stiffness = random.uniform(1, 100);
  for (Index i = massless; i < n; ++i) masses[i] = random.uniform(1, 2);
  TestPencil pencil{Dense(n + multipliers, n + multipliers), Dense(n + multipliers, n + multipliers)};
  const Dense ties = random.gaussian(n, multipliers);
  pencil.a.place(0, 0, random.with_spectrum(stiffnesses));
  pencil.a.place(0, n, ties);
  pencil.a.place(n, 0, ties.adjoint());
  pencil.b.place(0, 0, Dense::diagonal(masses));
  return pencil;
}

TEST(PropertyLanczos, BothSidesAgreeOnTheNearestFew) {
  for (unsigned seed = 0; seed < 32; ++seed) {
    Random random(seed);
    TestPencil pencil =
        seed % 8 == 7 ? crowded_well(random, random.integer(130, 170), random.uniform(0.06, 0.14))
                      : with_multipliers(random, random.integer(60, 80), seed % 2 == 0 ? 0 : 12, seed % 4 < 2 ? 0 : 3);
    for (Index k = random.integer(0, 2); k > 0; --k) pencil = with_redundant_unknown(random, pencil);
    if (random.integer(0, 1) == 0) pencil = in_other_units(random, pencil, 4);
    const std::string request =
        text("-eps_gen_hermitian -eps_tol 1e-10 -eps_nev 4 -eps_target ", random.uniform(0, 12));
    SCOPED_TRACE(text(seed, " ", request));
    Problem problem(pencil);
    const Reals direct = answer_to(problem, request).values;
    ASSERT_EQ(length(direct), 4);
    expect_values(by_lanczos(problem, request, 4), direct, 1e-6);
  }
}

}  // namespace
}  // namespace densesi::test
