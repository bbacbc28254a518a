// Decisions that a later solve would make good, at twice the cost. So they are tested where they are taken.
#include <bitset>

#include "matrix/indices.hpp"
#include "method/condense/sparse_pencil.hpp"
#include "method/transform/shift_choice.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

using testing::ElementsAre;

SparsePencil sparse_pencil(const Dense& a, const Dense& b) {
  const auto sorted = [](Sparse matrix) {
    std::sort(matrix.entries.begin(), matrix.entries.end(), comes_before);
    return matrix;
  };
  return {sorted(a.nonzeros()), sorted(b.nonzeros())};
}

class Decisions : public OnBackend {
 protected:
  template <class Work>
  void with_factored(const Dense& a, const Dense& b, const Work& work) const {
    team_.run([&] {
      const Pencil pencil(backend_, {matrix_of(a), matrix_of(b)});
      work(pencil, factor_mass(pencil));
    });
  }

  template <class Work>
  void with_factor_of(const Dense& b, const Work& work) const {
    with_factored(Dense::identity(b.rows()), b, [&](const Pencil&, const MassFactor& mass) { work(mass); });
  }

  void expect_focus(const Reals& values, const Wanted& wanted, bool expected) const {
    with_factored(Dense::diagonal(values), Dense::identity(length(values)),
                  [&](const Pencil& pencil, const MassFactor& mass) {
                    EXPECT_EQ(ShiftChooser(pencil, wanted).has_focus(mass.rank()), expected);
                  });
  }

  void expect_first_shift(const Reals& values, const Wanted& wanted, Real low, Real high) const {
    with_factored(Dense::diagonal(values), Dense::identity(length(values)),
                  [&](const Pencil& pencil, const MassFactor& mass) {
                    const Real shift = pencil.unscaled(ShiftChooser(pencil, wanted).next(mass).factor->shift());
                    EXPECT_GE(shift, low);
                    EXPECT_LE(shift, high);
                  });
  }
};

TEST_F(Decisions, OnlyAWellConditionedBGoesWithoutPivoting) {
  for (const Real least : {1e-2, 1e-5, 1e-11}) {
    Reals spectrum(20, 1);
    spectrum[0] = least;
    with_factor_of(random_.with_spectrum(spectrum),
                   [&](const MassFactor& mass) { EXPECT_EQ(mass.any_order, least > 1e-6) << least; });
  }
}

// B is within 4e-5 of rank one, but to eliminate its first row leaves -2e-3.
TEST_F(Decisions, NoiseThatEliminationMagnifiesIsStillNoiseAndIsSpreadOut) {
  constexpr Index kOrder = 50;
  Dense b(kOrder, kOrder);
  for (Index i = 0; i < kOrder; ++i) {
    for (Index j = 0; j < kOrder; ++j) b(i, j) = (i == 0) != (j == 0) ? 1 + 2e-5 : 1;
  }
  with_factor_of(b, [](const MassFactor& mass) {
    EXPECT_EQ(mass.rank(), 1);
    EXPECT_LE(mass.discarded, 5e-5 / kOrder);
  });
}

TEST_F(Decisions, APivotNoLargerThanANegativeOneIsNoise) {
  for (const Real pivot : {2e-7, 1e-5}) {
    with_factor_of(Dense::of_rows({{4, 2, 2}, {2, 1 + pivot, 1}, {2, 1, 1 - 1e-7}}),
                   [&](const MassFactor& mass) { EXPECT_EQ(mass.rank(), pivot < 1e-6 ? 1 : 2); });
  }
}

// The last pivot is 64 eps in both, which is within the rounding of a matrix of this order.
TEST_F(Decisions, APivotAtTheLevelOfRoundingIsDroppedOnlyAfterAnAbruptFall) {
  Dense signs(8, 8);  // Hadamard's matrix
  for (Index i = 0; i < 8; ++i) {
    for (Index j = 0; j < 8; ++j) signs(i, j) = std::bitset<3>(i & j).count() % 2 == 0 ? 1 : -1;
  }
  for (const bool abrupt : {true, false}) {
    Dense b = Dense::identity(50);
    b.place(
        0, 0,
        abrupt ? Dense::of_rows({{1, 1}, {1, 1 + 0x1p-46}})
               : congruence(signs, Dense::diagonal({1, 0x1p-7, 0x1p-14, 0x1p-21, 0x1p-29, 0x1p-37, 0x1p-45, 0x1p-52})));
    with_factor_of(b, [&](const MassFactor& mass) { EXPECT_EQ(mass.rank(), abrupt ? 49 : 50); });
  }
}

TEST_F(Decisions, AReleasedMatrixIsMadeAgainOnlyWhenItsEntriesAreRead) {
  const Dense m = random_.indefinite(5);
  team_.run([&] {
    int makings = 0;
    const Operand operand(backend_, [&] { return ++makings, matrix_of(m); });
    const Real norm = operand.norm();
    operand.negated().release();
    EXPECT_EQ(operand.norm(), norm);
    EXPECT_EQ(makings, 1);
    for (int reading = 0; reading < 2; ++reading) EXPECT_EQ(Dense(operand.copy()).entries(), m.entries());
    EXPECT_EQ(makings, 2);
  });
}

TEST_F(Decisions, WeightsFollowTheEntriesNearlyToUnderflow) {
  with_factored(Dense::diagonal({1, 1e-295}), Dense::diagonal({1, 1e-295}),
                [](const Pencil& pencil, const MassFactor&) {
                  EXPECT_THAT(pencil.balance().weights(1), ElementsAre(2, 2e-295));
                });
}

TEST_F(Decisions, TheLowestFewAreSoughtNearZeroIfAIsSemidefiniteButForNoise) {
  expect_focus({-1e-8, 1}, {Wanted::kSmallest, 1}, true);
  expect_focus({-1e-2, 1}, {Wanted::kSmallest, 1}, false);
}

TEST_F(Decisions, OnlyALowIntervalAndATargetInReachDrawTheShift) {
  expect_focus({0, 1}, {Wanted::kInterval, 0, 0, 0, 1e-6}, true);
  expect_focus({0, 1}, {Wanted::kInterval, 0, 0, 0, 0.5}, false);
  expect_focus({0, 1}, {Wanted::kNearest, 1, 1e3}, true);
  expect_focus({0, 1}, {Wanted::kNearest, 1, 1e20}, false);
}

TEST_F(Decisions, TheShiftLiesBelowTheSpectrumUnlessThatIsNegative) {
  expect_first_shift({-1, 0.1}, {}, -3, -1.5);
  expect_first_shift({-1, 1e-8}, {}, 1.5, 3);
}

TEST_F(Decisions, TheShiftLeavesATargetOnlyForAnEigenvalueThatIsTooNear) {
  expect_first_shift({1e-10, 1, 1.2, 1.4, 1.6, 1.8}, {Wanted::kNearest, 2}, -2, -1e-3);
  expect_first_shift({1e-4, 1.1e-4, 1.2e-4, 1.3e-4, 1.4e-4, 1}, {Wanted::kNearest, 1}, 0, 0);
}

TEST_F(Decisions, ValuesThatTheShiftBlursAreComputedTogether) {
  EXPECT_THAT(choose({Wanted::kSmallest, 1}, {1e-12, 5e-8, 1e-3}, -1), testing::Optional(ElementsAre(0, 1)));
}

TEST_F(Decisions, OnlyASparsePencilIsReordered) {
  constexpr Index kOrder = 200;
  const Indices mixed = random_.permutation(kOrder);
  Dense a = Dense::tridiagonal(kOrder, 2, -1).part(mixed, mixed);
  for (const bool sparse : {true, false}) {
    if (!sparse) a.place(50, 50, random_.indefinite(100));
    with_factored(a, Dense::identity(kOrder), [&](const Pencil& pencil, const MassFactor&) {
      EXPECT_NE(is_identity(pencil.band_order(), kOrder), sparse);
    });
  }
}

TEST_F(Decisions, CondensingKeepsMassesAndMultipliersWithTheirNeighbours) {
  Dense a = Dense::tridiagonal(5, 2, -1).padded(6);
  a(5, 3) = a(3, 5) = 1;
  EXPECT_THAT(sparse_pencil(a, Dense::diagonal({1, 0, 0, 0, 0, 0})).kept(), ElementsAre(0, 3, 5));
}

TEST_F(Decisions, CondensingKeepsBothEndsOfAStiffLink) {
  Dense a = Dense::tridiagonal(5, 2, -1);
  a.place(2, 2, Dense::of_rows({{2 + 1e6, -1 - 1e6}, {-1 - 1e6, 2 + 1e6}}));
  EXPECT_THAT(sparse_pencil(a, Dense::diagonal({1, 0, 0, 0, 0})).kept(), ElementsAre(0, 2, 3));
}

// The residual of this pair is (1, 1, 1), of which (0, 1, 1) is no reaction of the deflated vector.
TEST_F(Decisions, ARepeatedDeflatedVectorExcusesItsReactionOnce) {
  SparsePencil pencil = sparse_pencil(Dense::identity(3), Dense::identity(3));
  const Dense space = Dense::of_rows({{1, 3}, {0, 0}, {0, 0}});
  pencil.deflate(space.block());
  Pairs pairs{{0}, Matrix(Layout{}, 3, 1), {{}}};
  set_entries(pairs.vectors, Scalars(3, 1));
  pencil.measure({}, pairs);
  EXPECT_NEAR(pairs.errors[0].backward, std::sqrt(2.0 / 3), 1e-14);
}

}  // namespace
}  // namespace densesi::test
