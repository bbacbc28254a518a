// Counts, backward errors and eigenvalues, for every kind of pencil.
#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

template <class Map>
auto names_in(const Map& map) {
  std::vector<std::string> names;
  names.reserve(map.size());
  for (const auto& entry : map) names.push_back(entry.first);
  return testing::ValuesIn(names);
}

std::string own_name(const testing::TestParamInfo<std::string>& info) { return info.param; }

class Accuracy : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, Accuracy, names_in(pencil_kinds()), own_name);

TEST_P(Accuracy, EveryPairIsBackwardStable) {
  for (Index order : {12, 67, 200}) {
    SCOPED_TRACE(order);
    const TestPencil pencil = make_pencil(GetParam(), order, order);
    expect_solved(pencil, Problem(pencil).solve());
  }
}

TEST_P(Accuracy, AFewPairsAtEitherEndAreThoseOfTheWholeSpectrum) {
  const TestPencil pencil = make_pencil(GetParam(), 60);
  const Reals all = Problem(pencil).solve().values;
  const Index count = std::min<Index>(5, length(all));
  const Result low = Problem(pencil).solve("-eps_smallest_real -eps_nev 5");
  const Result high = Problem(pencil).solve("-eps_largest_real -eps_nev 5");
  ASSERT_EQ(length(low.values), count);
  ASSERT_EQ(length(high.values), count);
  expect_stable(pencil, low);
  expect_stable(pencil, high);
  // Two backward stable results differ by the backward error times the condition number.
  const Real error = std::max(1e-13, 10 * pencil.noise), norm_a = norm_of(pencil.a), norm_b = norm_of(pencil.b);
  const auto expect_near = [&](const Result& result, Index i, Real expected) {
    const Real condition = (norm_a + std::abs(expected) * norm_b) * squared(result.vectors.column_lengths()[i]);
    EXPECT_NEAR(result.values[i], expected, error * condition);
  };
  for (Index i = 0; i < count; ++i) {
    expect_near(low, i, all[i]);
    expect_near(high, i, all[all.size() - 1 - i]);
  }
}

// The fifth theta is a 25th of the first, and would have its error.
TEST(LowestFew, AreBOrthonormalAtEveryOrder) {
  for (Index order = 40; order <= 160; order += 10) {
    const TestPencil pencil = make_pencil("PenaltySprings", order);
    const Dense v = Problem(pencil).solve("-eps_smallest_real -eps_nev 5").vectors;
    EXPECT_LE((v.adjoint() * pencil.b * v - Dense::identity(5)).largest(), 1e-14) << order;
  }
}

// The orders lie beside the heights of the strips.
TEST(FastPathAccuracy, OneEndOfAnIndefiniteSpectrumTakesAShiftBeyondIt) {
  Random random(4);
  const TestPencil pencil{random.indefinite(97), random.with_spectrum(falling(97, 2.7))};
  const Result all = Problem(pencil).solve();
  expect_solved(pencil, all);
  for (const Index side : {-1, 1}) {
    Problem problem(pencil);
    const Result end = problem.solve(side < 0 ? "-eps_nev 5 -eps_smallest_real" : "-eps_nev 5 -eps_largest_real");
    expect_stable(pencil, end);
    expect_values(end.values, pick(all.values, side < 0 ? range(5) : Indices{96, 95, 94, 93, 92}), 1e-12);
    Real shift = 0;
    check(EPSDenseSIGetShiftUsed(problem, &shift, nullptr));
    EXPECT_GT(side * shift, side * end.values[0]);
  }
}

TEST(FastPathAccuracy, ASparsePencilNumberedAtRandomIsPutInABand) {
  const Index n = 203;
  const Indices mixed = Random(9).permutation(n);
  for (const Real beside : {0.0, 1.0}) {
    TestPencil pencil{Dense::tridiagonal(n, 2, -1).part(mixed, mixed),
                      Dense::tridiagonal(n, 4, beside).part(mixed, mixed), n};
    for (Index k = 1; k <= n; ++k) {
      const Real angle = std::acos(-1.0) * k / (n + 1);
      pencil.lowest.push_back(4 * squared(std::sin(angle / 2)) / (4 + 2 * beside * std::cos(angle)));
    }
    expect_solved(pencil, Problem(pencil, MATAIJ).solve());
  }
}

class TinyAccuracy : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, TinyAccuracy, names_in(tiny_pencils()), own_name);

TEST_P(TinyAccuracy, GivesTheKnownAnswer) {
  const TestPencil& pencil = tiny_pencils().at(GetParam());
  expect_solved(pencil, Problem(pencil).solve());
}

TEST(ClosedFormAccuracy, SpringChainKeepsElevenDigitsOfEveryEigenvalue) {
  const TestPencil pencil = spring_chain(70);
  expect_values(Problem(pencil).solve().values, pencil.lowest, 1e-11);
}

TEST(ClosedFormAccuracy, StandardProblemNeedsNoB) {
  const Index n = 90;
  TestPencil pencil{Dense::tridiagonal(n, 0.5, -1), Dense::identity(n), n};
  for (Index k = 1; k <= n; ++k) pencil.lowest.push_back(0.5 - 2 * std::cos(std::acos(-1.0) * k / (n + 1)));
  for (const char* options : {"-eps_all", "-eps_all -eps_densesi_shift 3", "-eps_all -eps_densesi_refine 0"}) {
    expect_solved(pencil, Problem(mat_of(pencil.a), {}).solve(options));
  }
}

TEST(ClosedFormAccuracy, NormsMayLieAnywhereFrom1eMinus150To1e150) {
  for (Real size_a : {1e-150, 1.0, 1e150}) {
    for (Real size_b : {1e-150, 1.0, 1e150}) {
      TestPencil pencil = spring_chain(9);
      pencil.a = size_a * pencil.a;
      pencil.b = size_b * pencil.b;
      for (Real& value : pencil.lowest) value *= size_a / size_b;
      expect_solved(pencil, Problem(pencil).solve());
    }
  }
}

TEST(TargetAccuracy, PairsNearATargetHaveSmallRelativeResiduals) {
  const TestPencil pencil = make_pencil("PenaltySprings", 120);
  Problem problem(pencil);
  expect_values(problem.solve("-eps_target 0 -eps_nev 4").values, pencil.lowest);
  for (PetscInt i = 0; i < 4; ++i) {
    Real error = 1;
    check(EPSComputeError(problem, i, EPS_ERROR_RELATIVE, &error));
    EXPECT_LT(error, 1e-8);
  }
}

TEST(TargetAccuracy, TheTargetMayBeAnEigenvalue) {
  const TestPencil free = make_pencil("FreeStrip", 61), chain = spring_chain(31);
  const Reals all = Problem(free).solve().values;
  const Result rigid = Problem(free).solve("-eps_target 0 -eps_nev 5");
  expect_stable(free, rigid);
  ASSERT_EQ(rigid.values.size(), 5U);
  EXPECT_LT(worst(first(2, rigid.values)), 1e-9 * all[2]);
  expect_values(pick(rigid.values, {2, 3, 4}), pick(all, {2, 3, 4}));

  const Result middle = Problem(chain).solve("-eps_target 1 -eps_nev 1");
  expect_stable(chain, middle);
  expect_values(middle.values, {1}, 1e-14);
}

}  // namespace
}  // namespace densesi::test
