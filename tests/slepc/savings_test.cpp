// Work that is left out costs no accuracy: the shift at infinity, values alone, and a few pairs.
#include "api/solve.hpp"
#include "support/beams.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

Real shift_of(EPS eps) {
  Real shift = 0;
  check(EPSDenseSIGetShiftUsed(eps, &shift, nullptr));
  return shift;
}

TEST(PropertyInfiniteShift, AnIndefiniteAWithAWellConditionedBTakesItAndIsAsAccurateAsADefiniteOne) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Index n = seed < 2 ? 290 : random.integer(2, 90);
    const bool banded = seed % 2 == 0;
    TestPencil pencil{random.indefinite(n), random.with_spectrum(falling(n, 1)), n};
    if (banded) pencil = {Dense::tridiagonal(n, 0.3, -1), Dense::tridiagonal(n, 4, 1), n};
    pencil.a.place(0, 0, Dense::of_rows({{1, 2}, {2, -1}}));
    Problem problem(pencil);
    const Result all = problem.solve();
    EXPECT_EQ(shift_of(problem), kInfinity);
    expect_solved(pencil, all);
    EXPECT_LE(worst(backward_errors(pencil, all)), 1e-14);
    expect_values(Problem(in_other_units(random, pencil)).solve("-eps_smallest_real -eps_nev 2").values,
                  first(2, all.values));
  }
}

TEST(InfiniteShift, AnyOtherPencilOrSettingKeepsThePapersMethod) {
  Random random(1);
  const Dense a = random.indefinite(40), b = random.with_spectrum(falling(40, 1));
  const auto expect_finite = [](const TestPencil& pencil, const std::string& options) {
    Problem problem(pencil);
    problem.solve(options);
    EXPECT_LT(std::abs(shift_of(problem)), kInfinity) << options;
  };
  expect_finite({b, b * b}, "-eps_all");
  expect_finite({a, random.with_spectrum(falling(40, 4))}, "-eps_all");
  expect_finite({a, random.of_rank(40, 30)}, "-eps_all");
  for (const char* options : {"-eps_all -eps_densesi_shift 3", "-eps_all -eps_densesi_refine 0", "-eps_target 1"})
    expect_finite({a, b}, options);
}

// B is well conditioned but for one direction, whose eigenvalue lies beyond the first level.
TEST(OuterProduct, XIsFormedAgainWhereItIsNeededAfterAll) {
  Random random(2);
  Reals masses(300, 1);
  masses[0] = 4e-6;
  const TestPencil pencil{random.with_spectrum(falling(300, 0.1)), random.with_spectrum(masses), 300};
  expect_solved(pencil, Problem(pencil).solve());
}

class Savings : public OnBackend {
 protected:
  struct Found {
    Reals values;
    Real flops;
  };

  Found solve(const TestPencil& pencil, const Wanted& wanted) const {
    PetscLogDouble before = 0, after = 0;
    check(PetscGetFlops(&before));
    Reals values = Solution(shared_team_, {matrix_of(pencil.a), matrix_of(pencil.b), {}}, {}, wanted).values;
    check(PetscGetFlops(&after));
    std::sort(values.begin(), values.end());
    return {values, reduced(team_.comm(), kSum, after - before)};
  }
};

TEST_F(Savings, ValuesAloneAreThoseOfThePairsAtLessWork) {
  constexpr Index kOrder = 240;
  const Dense b = random_.with_spectrum(falling(kOrder, 1));
  Reals graded = falling(kOrder, 1);
  graded[0] = 1e-7;
  Wanted alone;
  alone.values_only = true;
  for (const Dense& a : {random_.indefinite(kOrder), random_.with_spectrum(graded)}) {
    const Found pairs = solve({a, b}, {}), values = solve({a, b}, alone);
    expect_values(values.values, pairs.values, 1e-9);
    EXPECT_LT(values.flops, 0.7 * pairs.flops);
  }
  const TestPencil singular = spring_chain(60);
  expect_values(solve(singular, alone).values, solve(singular, {}).values, 1e-14);
}

TEST_F(Savings, FewerOfTheLowestModesCostNoMore) {
  const TestPencil beam = make_pencil("LumpedCantilever", 240);
  const Found all = solve(beam, {});
  Real more = all.flops;
  for (const Index count : {50, 20, 8, 3}) {
    const Found few = solve(beam, {Wanted::kSmallest, count});
    expect_values(first(count, few.values), first(count, all.values), 1e-7);
    EXPECT_LE(few.flops, more + 240 * 240) << count;  // the same steps may differ by a product with a vector
    more = few.flops;
  }
  EXPECT_LT(more, 0.8 * all.flops);
}

TEST_F(Savings, BucklingComputesOnlyTheLoadsAroundATargetOrInAnInterval) {
  Reals forces(60, 1);
  std::fill_n(forces.begin(), 20, -0.5);
  const TestPencil pencil = without(loaded_beam(forces), {0, 120});
  const Reals all = solve(pencil, {}).values;
  const Index lowest = std::upper_bound(all.begin(), all.end(), 0.0) - all.begin();
  const Found near = solve(pencil, {Wanted::kNearest, 1, all[lowest + 1] + 1});
  expect_values(near.values, {all[lowest + 1]}, 1e-8);
  const Found inside = solve(pencil, {Wanted::kInterval, 0, 0, 0, all[lowest + 1] + 1});
  EXPECT_THAT(inside.values, testing::Contains(testing::DoubleNear(all[lowest], 1e-8 * all[lowest])));
  EXPECT_LT(length(inside.values), 10);
}

}  // namespace
}  // namespace densesi::test
