// The steps that restore digits, each on pairs with the one flaw that it mends. In a whole solve a second shift would
// hide their failure.
#include "method/transform/far_modes.hpp"
#include "method/transform/join.hpp"
#include "method/transform/levels.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

class Refinement : public OnBackend {
 protected:
  // A is diagonal, with entries below 4 so that it is not scaled. B is the identity.
  template <class Work>
  void with_estimator(const Reals& values, const Work& work) const {
    team_.run([&] {
      const Pencil pencil(backend_, {matrix_of(Dense::diagonal(values))});
      work(ErrorEstimator(pencil, pencil.balance()));
    });
  }

  template <class Check>
  void after_far_modes(const Reals& exact, Real shift, const Reals& values, const Dense& v, const Check& check) const {
    with_estimator(exact, [&](const ErrorEstimator& estimator) {
      Pairs pairs{values, matrix_of(v)};
      refine_far_modes(estimator, shift, pairs);
      check(pairs.values, Dense(pairs.vectors));
    });
  }

  // For Da = I.
  template <class Check>
  void after_levels(const Reals& theta, const Dense& z, const Check& check) const {
    with_estimator(Reals(z.rows(), 1), [&](const ErrorEstimator& estimator) {
      const ShiftedFactor factor = ShiftedFactor::any(estimator.pencil(), 0, range(z.rows()));
      Modes modes{theta, matrix_of(z), 0};
      Levels levels(estimator.pencil(), factor, false, kWideLevel, modes);
      for (bool more = true; more;) more = levels.advance();
      check(modes.theta, Dense(modes.z));
    });
  }
};

TEST_F(Refinement, UnmixesLowModesTogetherWithTheirNeighbours) {
  const Real angle = 1e-3, cosine = std::cos(angle), sine = std::sin(angle);
  const Reals exact{1e-6, 1.1e-6, 1};
  after_far_modes(exact, -1, exact, Dense::of_rows({{cosine, -sine, 0}, {sine, cosine, 0}, {0, 0, 1}}),
                  [](const Reals& values, const Dense& v) {
                    EXPECT_THAT(values, ElementsAre(DoubleNear(1.1e-6, 1e-20), DoubleNear(1e-6, 1e-20), 1));
                    EXPECT_LE(std::abs(v(0, 0)) + std::abs(v(1, 1)), 1e-14);
                  });
}

// The length of a long vector is that uncertain, and its quotient with it.
TEST_F(Refinement, TakesNoQuotientThatIsWorseThanTheValue) {
  const Real value = 1e-5 * (1 + 1e-13);
  after_far_modes({1e-5, 1}, -1, {value, 1}, Dense::diagonal({1 + 1e-9, 1}),
                  [&](const Reals& values, const Dense&) { EXPECT_THAT(values, ElementsAre(value, 1)); });
}

TEST_F(Refinement, RemovesFromAHighModeTheTraceOfALowOneButNoLargePart) {
  for (const Real trace : {1e-7, 1e-2}) {
    after_far_modes({1e-6, 1}, -1e-6, {1e-6, 1}, Dense::of_rows({{1, trace}, {0, 1}}),
                    [&](const Reals&, const Dense& v) { EXPECT_EQ(v(0, 1), Scalar(trace < 1e-3 ? 0 : trace)); });
  }
}

TEST_F(Refinement, RemovesTracesWithinALevelBelowItsTop) {
  after_levels({1, 0.01}, Dense::of_rows({{1, 1e-10}, {0, 0.1}}),
               [](const Reals&, const Dense& z) { EXPECT_LE(std::abs(z(0, 1)), 1e-24); });
}

TEST_F(Refinement, ProjectsAgainIfAColumnWasMostlyTraces) {
  Dense z = random_.unitary(3).padded(4);
  z.place(0, 3, 1e-12 * random_.gaussian(3, 1));
  z(3, 3) = 1e-20;
  after_levels({1, 1, 1, 1e-24}, z, [](const Reals& theta, const Dense& found) {
    EXPECT_NEAR(theta[3], 1e-40, 1e-54);
    EXPECT_LE(found.part({0, 1, 2}, {3}).largest(), 1e-38);
  });
}

TEST_F(Refinement, KeepsEveryThetaUntilItNearsUnderflow) {
  after_levels({1, 0, 0}, Dense::diagonal({1, 1e-143, 1e-148}), [](const Reals& theta, const Dense&) {
    EXPECT_THAT(theta, ElementsAre(1, DoubleNear(1e-286, 1e-300)));
  });
}

TEST_F(Refinement, JoinedRangesAreBOrthogonal) {
  with_estimator({1e-6, 1}, [&](const ErrorEstimator& estimator) {
    const auto outcome_of = [&](const Reals& values, const Dense& v) {
      Outcome outcome{{values, matrix_of(v)}, {}};
      outcome.pairs.errors = estimator.measure(values, outcome.pairs.vectors);
      return outcome;
    };
    Outcome best = outcome_of({1e-6, 1.001}, Dense::identity(2));
    join(estimator, best, outcome_of({1.001e-6, 1}, Dense::of_rows({{1, 1e-11}, {0, 1}})), TopEnd::kByErrors);
    EXPECT_THAT(best.pairs.values, ElementsAre(1e-6, 1));
    EXPECT_EQ((Dense(best.pairs.vectors) - Dense::identity(2)).largest(), 0);
  });
}

}  // namespace
}  // namespace densesi::test
