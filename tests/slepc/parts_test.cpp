// Uncoupled parts are solved apart, and the answer speaks of the whole.
#include "support/answers.hpp"

namespace densesi::test {
namespace {

TestPencil shuffled_sum(Random& random, const std::vector<TestPencil>& parts) {
  Index order = 0;
  for (const TestPencil& part : parts) order += part.a.rows();
  TestPencil sum{Dense(order, order), Dense(order, order)};
  for (const TestPencil& part : parts) {
    order -= part.a.rows();
    sum.a.place(order, order, part.a), sum.b.place(order, order, part.b);
  }
  const Indices places = random.permutation(sum.a.rows());
  return {sum.a.part(places, places), sum.b.part(places, places)};
}

// The stiffnesses are 1, 2, 3, ... times a factor, and the first masses are as given.
TestPencil dense_part(Random& random, Index order, Real factor, Reals masses, Reals& values) {
  Reals stiffnesses(order);
  masses.resize(order, 1);
  for (Index k = 0; k < order; ++k) {
    stiffnesses[k] = factor * static_cast<Real>(k + 1);
    if (std::abs(masses[k]) > 1e-6) values.push_back(stiffnesses[k] / masses[k]);
  }
  const Dense q = random.unitary(order);
  return {congruence(q, Dense::diagonal(stiffnesses)), congruence(q, Dense::diagonal(masses))};
}

bool was_split(const Problem& problem) { return problem.view().find("uncoupled parts") != std::string::npos; }

TEST(PropertyParts, AnyRequestGetsItsSliceOfTheKnownSpectrum) {
  const std::vector<Reals> kinds{{}, {0, 0}, {-1.5}, {1e-9, -1e-9}};
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Reals values;
    const TestPencil pencil =
        shuffled_sum(random, {dense_part(random, 66, 1, kinds[seed % 4], values),
                              dense_part(random, 64, std::sqrt(2), seed % 4 == 2 ? kinds[0] : kinds[seed % 4], values),
                              dense_part(random, 3, std::sqrt(3), {}, values)});
    std::sort(values.begin(), values.end());
    Problem problem(pencil);
    const Request request = request_for(seed, values);
    const std::string noise = seed % 4 == 3 ? " -eps_densesi_input_error 1e-8" : "";
    expect_values(answer_to(problem, request.options + noise).values,
                  {values.begin() + request.first, values.begin() + request.first + request.count}, 1e-6);
    EXPECT_EQ(was_split(problem), seed % 4 < 2);
    EXPECT_EQ(counts_and_rank(problem)[0], length(values));
    if (seed % 4 < 2) expect_stable(pencil, problem.solve(request.options), true);
  }
}

TEST(Parts, EqualEigenvaluesOfDifferentPartsAllCome) {
  Random random(1);
  Reals values;
  const TestPencil part = dense_part(random, 64, 1, {0}, values), pencil = shuffled_sum(random, {part, part, part});
  Problem problem(pencil);
  expect_values(answer_to(problem, "-eps_smallest_real -eps_nev 6").values, {2, 2, 2, 3, 3, 3});
  expect_stable(pencil, problem.solve("-eps_interval 2.5,4.5"), true);
  expect_values(answer_to(problem, "-eps_interval 2.5,4.5").values, {3, 3, 3, 4, 4, 4});
  EXPECT_THAT(counts_and_rank(problem), testing::ElementsAre(189, 3, 0, 189));
}

// Solved whole, rounding would bring the infinite values of the soft parts' multipliers down among the stiff part's.
TEST(Parts, MultipliersInAMixedBasisStayInfiniteBesideAMuchStifferPart) {
  Random random(3);
  Reals values;
  TestPencil tied{Dense::identity(44), Dense::identity(44)};
  for (Index k = 0; k < 11; ++k) tied.a(k, k) = tied.b(k, k) = 0, tied.a(k, k + 11) = tied.a(k + 11, k) = 1;
  const Dense q = random.unitary(44);
  tied = {congruence(q, tied.a), congruence(q, tied.b)};
  Problem problem(shuffled_sum(random, {tied, tied, dense_part(random, 44, 1e11, {}, values)}));
  values.insert(values.begin(), 44, 1);
  expect_values(answer_to(problem, "-eps_all").values, values);
}

TEST(Parts, NeedNoCombinationThatIsDefiniteInAll) {
  Problem problem(TestPencil{Dense::diagonal({1, -2, 3, -4, 5, 0}), Dense::diagonal({1, 1, -1, -1, 0, 0})});
  expect_values(answer_to(problem, "-eps_all").values, {-3, -2, 1, 4});
  EXPECT_THAT(counts_and_rank(problem), testing::ElementsAre(4, 1, 1, 4));
  expect_values(answer_to(problem, "-eps_nev 1 -eps_target 0.5").values, {1});
}

}  // namespace
}  // namespace densesi::test
