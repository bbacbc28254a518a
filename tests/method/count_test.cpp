// The count of eigenvalues by inertia: that it notices a wrong answer.
#include "method/verify/count.hpp"

#include "api/sentences.hpp"
#include "base/collective.hpp"
#include "method/pencil/classify.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

class Counting : public OnBackend {
 protected:
  // For a diagonal pencil, of which these eigenvalues were found.
  Count verdict(const Reals& a, const Reals& b, const Reals& found, const Wanted& wanted = {}, Real discarded = 0) {
    const Dense basis = random_.with_spectrum(falling(length(a), 1));
    Count count;
    team_.run([&] {
      const Pencil pencil(backend_, {matrix_of(congruence(basis, Dense::diagonal(a))),
                                     matrix_of(congruence(basis, Dense::diagonal(b)))});
      Outcome outcome;
      const bool buckles = *std::min_element(b.begin(), b.end()) < -discarded;
      for (Real value : found) {
        outcome.pairs.values.push_back(pencil.scaled(value));
        outcome.pairs.errors.emplace_back().value = 1e-12;
        if (buckles) outcome.pairs.signs.push_back(value < 0 ? -1 : 1);
      }
      if (buckles) outcome.pole = 0;
      outcome.discarded = discarded;
      Wanted scaled = wanted;
      for (Real* value : {&scaled.target, &scaled.lower, &scaled.upper}) *value = pencil.scaled(*value);
      count = confirm_count(pencil, scaled, outcome);
    });
    broadcast(team_.comm(), count);
    return count;
  }
};

TEST_F(Counting, ALostOrInventedEigenvalueIsNoticed) {
  const Reals a{-1, 2, 3, 4}, b{1, 1, 1, 0};
  EXPECT_EQ(verdict(a, b, {-1, 2, 3}).verdict, Count::kConfirmed);
  EXPECT_EQ(verdict(a, b, {-1, 2, 3, 5}).verdict, Count::kRefuted);
  Report report;
  report.count = verdict(a, b, {-1, 3});
  EXPECT_THAT(describe_count(report), testing::ContainsRegex("wrong: 2 were found from .* the inertia gives 3"));
}

TEST_F(Counting, AMismatchThatNoiseExplainsIsNeitherConfirmedNorRefuted) {
  EXPECT_EQ(verdict({1, 2, 3e-4}, {1, 1, 1e-4}, {1, 2}, {}, 1e-2).verdict, Count::kUnchecked);
}

TEST_F(Counting, LostLoadsOfBothSignsDoNotCancel) {
  const Reals a{1, 2, 3, 4}, b{1, -1, 1, -1};
  EXPECT_EQ(verdict(a, b, {-4, -2, 1, 3}).verdict, Count::kConfirmed);
  EXPECT_EQ(verdict(a, b, {-4, 1}).verdict, Count::kRefuted);
}

TEST_F(Counting, APartOfTheSpectrumIsCountedWhereItWasWanted) {
  const Reals a{-5, 1, 2, 3, 4}, b(5, 1);
  const auto expect = [&](const Wanted& wanted, const Reals& right, const Reals& wrong) {
    EXPECT_EQ(verdict(a, b, right, wanted).verdict, Count::kConfirmed) << wanted.kind;
    EXPECT_EQ(verdict(a, b, wrong, wanted).verdict, Count::kRefuted) << wanted.kind;
  };
  expect({Wanted::kSmallest, 2}, {-5, 1}, {1, 2});
  expect({Wanted::kLargest, 2}, {3, 4}, {2, 4});
  expect({Wanted::kLargestMagnitude, 2}, {-5, 4}, {3, 4});
  expect({Wanted::kNearest, 2, 2.2}, {2, 3}, {1, 2});
  expect({Wanted::kInterval, 0, 0, 0, 2.5}, {1, 2}, {2});
}

TEST_F(Counting, WhatWasDiscardedAsNoiseRaisesNoAlarm) {
  EXPECT_EQ(verdict({1, 2, 1e-7}, {1, 1, -1e-7}, {1, 2}, {}, 1e-6).verdict, Count::kConfirmed);
}

TEST_F(Counting, AHugeValueIsInfiniteIfItsErrorDwarfsItButNotIfThatIsOnlyAsLarge) {
  team_.run([&] {
    const Pencil pencil(backend_, {matrix_of(Dense::identity(2)), matrix_of(Dense::identity(2))});
    Outcome outcome{{{-1e17, 1e17}, matrix_of(Dense::identity(2)), std::vector<PairError>(2)}, {}};
    for (PairError& error : outcome.pairs.errors) error.stiffness = 1e25, error.mass = 1;
    outcome.pairs.errors[0].value = 1e30;
    outcome.pairs.errors[1].value = 1e17;
    EXPECT_EQ(drop_infinite_values(pencil, outcome), 0);  // a definite A - sigma B leaves none infinite
    outcome.may_cancel = true;
    EXPECT_EQ(drop_infinite_values(pencil, outcome), 1);
    EXPECT_THAT(outcome.pairs.values, testing::ElementsAre(1e17));
  });
}

// The blocks that are counted in turn have order 128, so the chain that is cut there leaves one without a neighbour.
TEST_F(Counting, ASparsePencilIsCountedAsABand) {
  constexpr Index kOrder = 768;
  const Indices mixed = random_.permutation(kOrder);
  Dense a = Dense::tridiagonal(kOrder, 2, -1);
  a(383, 384) = a(384, 383) = 0;
  team_.run([&] {
    const Pencil pencil(backend_, {matrix_of(a.part(mixed, mixed))});
    Outcome outcome;
    for (const Real k : {1, 1, 2, 2, 3, 3, 4, 4, 5, 5})
      outcome.pairs.values.push_back(2 - 2 * std::cos(M_PI * k / 385));
    outcome.pairs.errors.resize(10);
    const Wanted low{Wanted::kInterval, 0, 0, -kInfinity, 2 - 2 * std::cos(M_PI * 5.5 / 385)};
    EXPECT_EQ(confirm_count(pencil, low, outcome).verdict, Count::kConfirmed);
    outcome.pairs.values.pop_back();
    EXPECT_EQ(confirm_count(pencil, low, outcome).by_inertia, 10);
  });
}

}  // namespace
}  // namespace densesi::test
