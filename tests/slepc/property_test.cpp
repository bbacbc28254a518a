// Seeded random pencils that mix order, rank, grading, inertia and scale.
#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

struct Drawn {
  TestPencil pencil;
  Real unit;  // ||A|| / ||B||, roughly
};

Drawn draw(Random& random) {
  const Index n = random.integer(1, 70), rank = random.integer(0, 2) == 0 ? n : random.integer(1, n);
  Reals values = falling(n, random.uniform(0, 5));
  const Index inertia = random.integer(0, 2);
  if (inertia == 0) values = random.with_signs(values);
  const Dense a = (inertia == 1 ? -1 : 1) * random.with_spectrum(values);
  const Dense grading = Dense::diagonal(falling(rank, random.uniform(0, 6)));
  Dense b = congruence(grading, random.with_spectrum(falling(rank, random.uniform(0, 3)))).padded(n);
  const Indices mixed = random.permutation(n);
  b = random.integer(0, 3) == 0 ? random.of_rank(n, std::max<Index>(1, 2 * rank / 3)) : b.part(mixed, mixed);
  const Real size_a = std::pow(10, random.uniform(-100, 100)), size_b = std::pow(10, random.uniform(-100, 100));
  return {{size_a * a, size_b * b}, size_a / size_b / norm_of(b)};
}

Index negatives(const Dense& m) {
  const Reals values = eigenvalues_of(m);
  return std::lower_bound(values.begin(), values.end(), 0.0) - values.begin();
}

void expect_honest_estimates(const TestPencil& pencil, const Result& result) {
  constexpr Real kRoundingLevel = 2e-15;
  const Reals errors = backward_errors(pencil, result);
  for (Index j = 0; j < length(errors); ++j) {
    EXPECT_LE(errors[j], std::max(10 * result.estimates[j], kRoundingLevel));
    EXPECT_LE(result.estimates[j], std::max(10 * errors[j], kRoundingLevel));
  }
}

TEST(PropertyAccuracy, PairsAreStableAndCountsObeySylvester) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto [pencil, unit] = draw(random);
    const Result result = Problem(pencil).solve();
    expect_solved(pencil, result);
    expect_honest_estimates(pencil, result);

    const Real low = -unit * std::pow(10, random.uniform(-2, 5)), high = unit * std::pow(10, random.uniform(-2, 5));
    const Indices inside = indices_where(length(result.values),
                                         [&](Index j) { return low < result.values[j] && result.values[j] < high; });
    EXPECT_EQ(length(inside), negatives(pencil.a - high * pencil.b) - negatives(pencil.a - low * pencil.b));
  }
}

TEST(PropertyAccuracy, PairsNearARandomTargetAreTheNearestOfAll) {
  for (unsigned seed = 200; seed < 260; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const TestPencil pencil = draw(random).pencil;
    const Reals all = Problem(pencil).solve().values;
    const Real target = all[random.integer(0, length(all) - 1)] * (seed % 2 == 0 ? 1 : 1.01);
    const Index count = random.integer(1, std::min<Index>(length(all), 6));
    Problem problem(pencil);
    check(EPSSetTarget(problem, target));
    const Result result = problem.solve(text("-eps_target_magnitude -eps_nev ", count));
    expect_stable(pencil, result, true);
    const Indices nearest = sorted_by(range(length(all)), [&](Index j) { return std::abs(all[j] - target); });
    expect_values(result.values, first(count, pick(all, nearest)), 1e-6);
  }
}

TEST(PropertyAccuracy, EstimatesFollowErrorsFarAboveRoundingLevel) {
  Real largest = 0;
  for (unsigned seed = 300; seed < 340; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const TestPencil pencil = draw(random).pencil;
    const Result result = Problem(pencil).solve(
        text("-eps_all -eps_densesi_refine 0 -eps_densesi_growth_max 1e12 -eps_densesi_scaled_shift ",
             -std::pow(10, random.uniform(0, 9))));
    expect_honest_estimates(pencil, result);
    largest = std::max(largest, worst(result.estimates));
  }
  EXPECT_GT(largest, 1e-11);
}

}  // namespace
}  // namespace densesi::test
