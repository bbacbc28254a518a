// What a pencil is: its shared null space, its signs, its constraints, and a combination that is definite.
#include "support/beams.hpp"

namespace densesi::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Multipliers for the rows of c, which yield by this much.
TestPencil with_constraints(TestPencil pencil, const Dense& c, Real yield = 0) {
  const Index n = pencil.a.rows(), order = n + c.rows();
  pencil.a = pencil.a.padded(order);
  pencil.b = pencil.b.padded(order);
  pencil.a.place(n, 0, c);
  pencil.a.place(0, n, c.adjoint());
  pencil.a.place(n, n, -yield * Dense::identity(c.rows()));
  return pencil;
}

Dense unit_rows(const Indices& unknowns, Index order) { return Dense::identity(order).part(unknowns, range(order)); }

enum Feature { kBuckling = 1, kConstraints = 2, kMechanisms = 4, kPreloadOrRigid = 8, kUnloaded = 16, kFeatures = 32 };

struct Disguised {
  TestPencil pencil;  // lowest has every eigenvalue
  Index common_null = 0;
};

// A diagonal pencil in disguise. Further unknowns are held by constraints, one of which is redundant, or depend on the
// others.
Disguised draw_disguised(Random& random, Index modes, unsigned features) {
  const auto has = [&](Feature feature) { return (features & feature) != 0; };
  const Index held = has(kConstraints) ? random.integer(1, 3) : 0, n = modes + held;
  const bool rigid = has(kPreloadOrRigid) && random.integer(0, 1) == 0;
  const Real preload = has(kPreloadOrRigid) && !rigid ? 3.3 : 0;
  Reals stiffness(n), loads(n), values;
  for (Index i = 0; i < n; ++i) {
    loads[i] = has(kUnloaded) && i % 5 == 4 ? 0 : has(kBuckling) && i % 2 == 1 ? -1 : 1;
    stiffness[i] = (rigid && i == 0 ? 0 : 1 + static_cast<Real>(i) + random.uniform(0, 0.25)) - preload * loads[i];
    if (i < modes && loads[i] != 0) values.push_back(stiffness[i] / loads[i]);
  }
  std::sort(values.begin(), values.end());
  Disguised drawn;
  drawn.common_null = has(kMechanisms) ? random.integer(1, 3) : 0;
  Dense basis(n + drawn.common_null, n);
  basis.place(0, 0, random.with_spectrum(falling(n, 1)));
  basis.place(n, 0, (1 / std::sqrt(n)) * random.gaussian(drawn.common_null, n));
  drawn.pencil = {congruence(basis, Dense::diagonal(stiffness)), congruence(basis, Dense::diagonal(loads))};
  if (held > 0) {
    const Dense ties = basis.columns(indices_where(n, [&](Index i) { return i >= modes; })).adjoint();
    drawn.pencil = with_constraints(drawn.pencil, random.gaussian(held + 1, held) * ties);
    ++drawn.common_null;
  }
  drawn.pencil = in_other_units(random, drawn.pencil, 12);
  drawn.pencil.lowest = values;
  return drawn;
}

TEST(PropertyStructure, FeaturesInCombinationLoseAndInventNoEigenvalue) {
  for (unsigned seed = 0; seed < 2 * kFeatures; ++seed) {
    Random random(seed);
    const Disguised drawn =
        draw_disguised(random, seed % 21 == 10 ? random.integer(150, 250) : random.integer(6, 24), seed % kFeatures);
    const Reals& values = drawn.pencil.lowest;
    const Request request = request_for(seed < kFeatures ? 0 : seed, values);
    const std::string backend = backend_options()[seed / 3 % backend_options().size()];
    SCOPED_TRACE(text(seed, " ", backend, request.options));
    Problem problem(drawn.pencil, MATAIJ);
    const Answer answer = answer_to(problem, backend + request.options + " -eps_densesi_check_count");
    ASSERT_EQ(length(answer.values), request.count);
    for (Index i = 0; i < request.count; ++i) {
      EXPECT_NEAR(answer.values[i], values[request.first + i], 4 * answer.errors[i]);  // the entries are sums
      EXPECT_LE(answer.errors[i], 1e-7 * (1 + std::abs(answer.values[i])));
    }
    EXPECT_THAT(problem.view(), HasSubstr("confirmed by inertia"));
    const std::vector<PetscInt> counts = counts_and_rank(problem);
    EXPECT_EQ(counts[0], length(values));
    EXPECT_EQ(counts[2], drawn.common_null);
  }
}

TEST(Structure, AStiffLinkDoesNotHideThatBIsIndefinite) {
  for (const Real link : {1e6, 1e11}) {
    const TestPencil pencil{Dense::of_rows({{1 + link, -link, 0}, {-link, 1 + link, 0}, {0, 0, 1}}),
                            Dense::diagonal({1, 1, -1})};
    expect_values(Problem(pencil).solve().values, {-1, 1, 1 + 2 * link}, 1e-4);
  }
}

TEST(Structure, AStiffLinkBetweenTwoMassesIsNoMechanism) {
  const TestPencil pencil{Dense::of_rows({{1e17, -1e17, 0, 0}, {-1e17, 1e17, 0, 0}, {0, 0, 1, 1}, {0, 0, 1, 1}}),
                          Dense::of_rows({{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 1}, {0, 0, 1, 1}})};
  Problem problem(pencil);
  problem.solve();
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(3, 0, 1, 3));
}

TEST(Structure, AFineFreeBeamKeepsItsCriticalLoads) {
  Reals forces(60, 1);
  std::fill_n(forces.begin(), 24, -0.5);
  const TestPencil free = loaded_beam(forces);
  Problem problem(free);
  const Result result = problem.solve();
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(121, 0, 1, 121));
  expect_values(result.values, Problem(without(free, {60})).solve().values, 1e-6);
}

TEST(Structure, TwoTiesToPenaltiesAreNotRedundant) {
  for (const Real mass : {0, 1}) {
    const TestPencil pencil = with_constraints({Dense::diagonal({1, 1e30, 1e30}), Dense::diagonal({1, mass, mass})},
                                               Dense::of_rows({{1, -1, 0}, {1, 0, -1}}));
    Problem problem(pencil);
    expect_values(problem.solve().values, {2e30 / (1 + 2 * mass)});
    EXPECT_EQ(counts_and_rank(problem)[2], 0);
  }
}

// In the units of the penalty, the two ties of the massless unknown look like one.
TEST(Structure, TheReactionOfATieIsNoEigenvalue) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Real first = random.uniform(1, 2), second = random.uniform(1, 2), spring = random.uniform(1, 2);
    const TestPencil pencil = with_constraints({Dense::diagonal({spring, 1, 2, 1e20}), Dense::diagonal({0, 1, 1, 1})},
                                               Dense::of_rows({{first, -first, 0, 0}, {second, 0, -second, 0}}));
    for (const std::string& backend : backend_options())
      expect_values(Problem(pencil, MATAIJ).solve(backend + "-eps_all").values, {(spring + 3) / 2, 1e20});
  }
}

TEST(Structure, MultipliersAndSoftConstraintsHoldAColumnAsSupportsDo) {
  const TestPencil beam = loaded_beam({1, 1, 1, -0.5, -0.5, 1, 2, 1});
  const Indices held{0, 1, 16};
  const Reals expected = Problem(without(beam, held)).solve("-eps_target 0 -eps_nev 4").values;
  for (const std::string& backend : backend_options()) {
    for (const Real yield : {0.0, 1e-16, 1e-12}) {
      SCOPED_TRACE(text(backend, yield));
      const TestPencil pencil = with_constraints(beam, unit_rows(held, 18), yield);
      Problem problem(pencil, MATAIJ);
      const Result result = problem.solve(backend + "-eps_target 0 -eps_nev 4");
      expect_values(result.values, expected, 1e-8);
      expect_pairs_of_unit_form(pencil, result);
      EXPECT_THAT(turn_of(problem), HasSubstr("3 rows of zeros"));
    }
  }
  Problem problem(with_constraints(beam, unit_rows(held, 18)));
  problem.solve();
  PetscInt vectors = 0;
  check(EPSDenseSIGetNumInfiniteEigenvectors(problem, &vectors));
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(15, 6, 0, 17));
  EXPECT_EQ(vectors, 4);  // the multipliers, and the translation
}

TEST(Structure, LoadsThatATieCancelsToNoiseGiveNoEigenvalue) {
  const TestPencil pencil = with_constraints({Dense::identity(4), Dense::diagonal({1, -1 + 1e-10, 1, -0.5})},
                                             Dense::of_rows({{1, -1, 0, 0}}));
  expect_values(Problem(pencil).solve("-eps_all -eps_densesi_input_error 1e-9").values, {-2, 1});
  expect_values(Problem(pencil).solve().values, {-2, 1, 2e10}, 1e-4);
}

TEST(Structure, AColumnBeyondItsCriticalLoadHasTheSameLoadsLessThatOne) {
  TestPencil pencil = without(loaded_beam({1, 1, -1, -1, 1, 2}), {0, 12});
  Reals expected = Problem(pencil).solve().values;
  pencil.a = pencil.a - 70 * pencil.b;
  for (Real& value : expected) value -= 70;
  for (const Real sign : {1, -1}) {
    const TestPencil signed_pencil{sign * pencil.a, sign * pencil.b};
    for (const char* shift : {"", " -eps_densesi_shift 5"}) {
      Problem problem(signed_pencil);
      const Result result = problem.solve(text("-eps_all", shift));
      expect_values(result.values, expected);
      expect_pairs_of_unit_form(signed_pencil, result);
      EXPECT_THAT(turn_of(problem), HasSubstr("A - s B is definite"));
    }
  }
}

TEST(Structure, UnitsDecideNeitherARefusalNorAnAnswer) {
  const Dense exchange = Dense::of_rows({{0, 1}, {1, 0}});
  for (const Real unit : {1.0, 1e-20, 1e20}) {
    const Dense d = Dense::diagonal({1, unit});
    expect_values(Problem(TestPencil{d * d, d * exchange * d}).solve().values, {-1, 1});
    EXPECT_ERROR(Problem(TestPencil{d * Dense::diagonal({1, -1}) * d, d * exchange * d}).solve(), "Neither A nor B");
  }
}

TEST(Structure, ADefectiveZeroIsReturnedAndCountedOnce) {
  Problem problem(TestPencil{Dense::of_rows({{1, 1}, {1, 1}}), Dense::diagonal({1, -1})});
  EXPECT_THAT(problem.solve().values, ElementsAre(0));
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(1, 0, 0, 2));
  EXPECT_THAT(turn_of(problem), HasSubstr("the eigenvalue 0 is defective"));
}

// A change of eps in A moves it by 1e-8, whatever the rest of the pencil is.
TEST(Structure, TheErrorOfADefectiveZeroIsTheRootOfTheNoise) {
  TestPencil pencil{1e10 * Dense::identity(4), Dense::diagonal({1, -1, 1, 1})};
  pencil.a.place(0, 0, Dense::of_rows({{1, 1}, {1, 1}}));
  Problem problem(pencil);
  EXPECT_THAT(answer_to(problem, "-eps_all").errors[0], testing::AllOf(testing::Gt(1e-8), testing::Lt(1e-6)));
  EXPECT_THAT(problem.solve("-eps_interval 0.5,2").values, testing::IsEmpty());
}

// The loads on a free chain add up to zero, so its rigid mode is defective.
TEST(Structure, AStiffSpringDoesNotTurnTheCopyOfADefectiveZeroIntoInfinity) {
  Dense springs(6, 5);
  for (Index k = 0; k < 5; ++k) springs(k, k) = -(springs(k + 1, k) = 1);
  for (unsigned seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Dense stiffness = Dense::diagonal({random.uniform(1, 2), random.uniform(1e6, 2e6), 1.1, 1.7, 1.3});
    Problem problem(TestPencil{congruence(springs, stiffness), Dense::diagonal({1, 0, -2, 0, 3, -2})});
    EXPECT_THAT(answer_to(problem, "-eps_all").errors, testing::Each(testing::Lt(1e-3)));
    EXPECT_THAT(counts_and_rank(problem), ElementsAre(3, 2, 0, 4));
  }
}

// Its one load is -a b23 / (2 b12 b13), in any units.
TEST(Structure, ATriangleOfCouplingsSetsTheScaleOfItsLoad) {
  const TestPencil pencil{Dense::diagonal({5, 0, 0}), Dense::of_rows({{0, 2, 2}, {2, 0, 1}, {2, 1, 0}})};
  for (unsigned seed = 0; seed < 12; ++seed) {
    Random random(seed);
    for (const std::string& backend : backend_options()) {
      Problem problem(in_other_units(random, seed % 2 == 0 ? pencil : with_redundant_unknown(random, pencil)), MATAIJ);
      expect_values(answer_to(problem, backend + "-eps_all").values, {-0.625, 0, 0});
    }
  }
}

TEST(Structure, AMatrixOfRankOneHasALowestEigenvalueOfZero) {
  for (Index order = 15; order < 40; ++order) {
    const Dense ones = Dense::of_rows({Reals(order, 1)});
    expect_values(Problem(mat_of(2 * ones.adjoint() * ones), {}).solve("-eps_smallest_real -eps_nev 1").values, {0});
  }
}

TEST(Structure, AnUnknownThatOnlyBCouplesIsSizedByItsCouplings) {
  const Dense a = Dense::of_rows({{0, 0, 0, 0}, {0, 27, 0, 27}, {0, 0, 0, 0}, {0, 27, 0, 44}});
  const Dense b = Dense::of_rows({{0, 1, 0, 1}, {1, 4, 1, 1}, {0, 1, 0, 1}, {1, 1, 1, -3}});
  for (const Real unit : {1.0, 0x1p-30, 0x1p30}) {
    const Dense d = Dense::diagonal({unit, 1, 1, 1});
    for (const char* options : {"-eps_all", "-eps_all -eps_densesi_input_error 1e-6"}) {
      Problem problem(TestPencil{d * a * d, d * b * d});
      expect_values(problem.solve(options).values, {-17, 0});
      EXPECT_EQ(counts_and_rank(problem)[2], 1);
    }
  }
}

TEST(Structure, APencilOfZerosIsAllSharedNullSpace) {
  Problem problem(TestPencil{Dense(3, 3), Dense(3, 3)});
  EXPECT_THAT(problem.solve().values, testing::IsEmpty());
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(0, 0, 3, 0));
}

TEST(Structure, ARigidModeThatAStiffLinkBlursLiesOnTheEndOfAnInterval) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Dense springs = Dense::of_rows({{1, 0, 0}, {-1, 1, 0}, {0, -1, 1}, {0, 0, -1}});
    const TestPencil pencil{congruence(springs, Dense::diagonal({1.3, random.uniform(1e11, 1e12), 1.7})),
                            Dense::diagonal({1, 0, 0, 1})};
    EXPECT_EQ(Problem(pencil).solve("-eps_interval 0,1").values.size(), 1U);
    EXPECT_EQ(Problem(pencil).solve("-eps_interval -1,0").values.size(), 1U);
  }
}

TEST(Supports, APencilSoSmallThatItIsTriangularIsSolvedIfItsSupportHasNoMass) {
  const Dense a = Dense::of_rows({{1, 0, 0}, {-4, 4, 0}, {-3, 0, 3}});
  for (const std::string& backend : backend_options()) {
    expect_values(Problem(TestPencil{a, Dense::diagonal({0, 2, 1})}, MATAIJ).solve(backend + "-eps_all").values,
                  {2, 3});
    EXPECT_ERROR(Problem(TestPencil{a, Dense::identity(3)}, MATAIJ).solve(backend), "Only its lower triangle");
  }
}

// The deflation leaves rounding errors between the multiplier and the masses.
TEST(Structure, NoiseBetweenAMultiplierAndAMassDoesNotMisleadTheUnits) {
  const Dense springs = Dense::tridiagonal(5, 2.3, -1.1), masses = Dense::diagonal({0, 4, 0, 18, 0});
  const Reals expected = Problem(with_constraints({springs, masses}, Dense::of_rows({{3, 0, 0, 0, 3}}))).solve().values;
  Problem problem(with_constraints({springs, masses}, Dense::of_rows({{3, 1e-17, 0, -1e-16, 3}})));
  const Answer answer = answer_to(problem, "-eps_all");
  expect_values(answer.values, expected);
  EXPECT_THAT(answer.errors, testing::Each(testing::Lt(1e-13)));
}

// Both rigid modes have the load 6, and their v^H B v differ in sign.
TEST(Structure, ACombinationThatIsOnlySemidefiniteIsRefusedInAnyUnits) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Dense basis = random.with_spectrum(falling(4, 1));
    const TestPencil pencil{congruence(basis, Dense::diagonal({6, -6, 7, -5})),
                            congruence(basis, Dense::diagonal({1, -1, 1, -1}))};
    EXPECT_ERROR(Problem(in_other_units(random, pencil)).solve(), "nor is any combination definite");
  }
}

TEST(Structure, AVectorThatIsNullOnlyToWithinNoiseIsProjectedOut) {
  constexpr Index kOrder = 100;
  TestPencil pencil{Dense::identity(kOrder), Dense::identity(kOrder)};
  pencil.a.place(0, 0, Dense::of_rows({{0.5 + 4e-14, 0.5}, {0.5, 0.5 + 4e-14}}));
  pencil.b.place(0, 0, Dense::of_rows({{1, 1}, {1, 1}}));
  const Result result = Problem(pencil).solve();
  ASSERT_EQ(length(result.values), kOrder - 1);
  EXPECT_LE(std::abs(result.vectors(0, 0) - result.vectors(1, 0)), 1e-12);
}

}  // namespace
}  // namespace densesi::test
