// The reductions and solves of the one-process back end, in registers of each width that this processor has.
#include "backend/lapack/lanes.hpp"

#include <gtest/gtest.h>

#include <utility>

#include "backend/lapack/triangular.hpp"
#include "backend/lapack/two_stage.hpp"
#include "matrix/entrywise.hpp"
#include "support/dense.hpp"

namespace densesi::test {
namespace {

class Lanes : public testing::TestWithParam<int> {
 protected:
  ~Lanes() override { lanes::register_width() = widest_; }

  static View view_of(const Dense& m) { return {Layout{}, m.rows(), m.cols(), m.block().data, m.rows()}; }

  Dense some_vectors(Index n) { return random_.gaussian(n, 27); }  // more than fill the widest row of lanes

  // Q T Q^H = m, and Q keeps angles.
  template <class Reduce, class Apply>
  void expect_similar(const Dense& m, Reduce reduce, Apply apply) {
    const Index n = m.rows();
    const Dense reflectors = m.hermitian_part(), x = some_vectors(n);
    const Tridiagonal reduced = reduce(reflectors.block());
    Dense t = Dense::diagonal(reduced.diagonal), both(n, 2 * x.cols());
    for (Index k = 0; k + 1 < n; ++k) t(k + 1, k) = t(k, k + 1) = reduced.below[k];
    both.place(0, 0, x);
    both.place(0, x.cols(), t * x);
    apply(reflectors.block(), reduced.tau, both.block());
    const Dense qx(view_of(both).columns(0, x.cols())), qtx(view_of(both).columns(x.cols(), x.cols()));
    EXPECT_LE((m * qx - qtx).largest(), 1e-14 * std::sqrt(n) * qtx.largest());
    EXPECT_LE((qx.adjoint() * qx - x.adjoint() * x).largest(), 1e-14 * n);
  }

  const int widest_ = std::exchange(lanes::register_width(), std::min(lanes::register_width(), GetParam()));
  Random random_{5};
};
INSTANTIATE_TEST_SUITE_P(, Lanes, testing::Values(2, 4, 8));

TEST_P(Lanes, BothReductionsAreUnitarySimilarities) {
  for (Index n : {1, 2, 5, 31, 32, 33, 34, 35, 64, 65, 66, 97, 131}) {
    SCOPED_TRACE(n);
    for (const Dense& m : {random_.indefinite(n), Dense::tridiagonal(n, 2, -1)}) {
      expect_similar(m, tridiagonalize, apply_reflectors);
      expect_similar(m, tridiagonalize_in_two_stages, apply_two_stages);
    }
  }
}

TEST_P(Lanes, SubstitutionSolvesFromEitherSide) {
  for (Index n : {1, 3, 4, 5, 50}) {
    SCOPED_TRACE(n);
    const Dense lower = random_.gaussian(n, n) + 12 * Dense::identity(n), b = some_vectors(n);
    zero_above_diagonal(view_of(lower));
    const Dense x = lower * b, y = lower.adjoint() * b, z = b.adjoint() * lower;
    triangular::solve(Op::kPlain, view_of(lower), view_of(x));
    triangular::solve(Op::kAdjoint, view_of(lower), view_of(y));
    triangular::solve_from_right(lower.block(), z.block());
    for (const Dense& solution : {x, y, z.adjoint()}) EXPECT_LE((solution - b).largest(), 1e-14);
  }
}

TEST_P(Lanes, AKernelLeavesGradualUnderflowOn) {
  triangular::solve_from_right(Dense::identity(3).block(), random_.gaussian(3, 3).block());
  const volatile Real smallest = std::numeric_limits<Real>::min();
  EXPECT_GT(smallest / 2, 0);
}

class WidestLanes : public Lanes {};
INSTANTIATE_TEST_SUITE_P(, WidestLanes, testing::Values(8));

TEST_P(WidestLanes, TwoStagesReduceAMatrixLargeEnoughToShareTheChase) {
  expect_similar(random_.indefinite(551), tridiagonalize_in_two_stages, apply_two_stages);
}

TEST_P(WidestLanes, LongReflectorsInBlocksEqualThoseAppliedInTurn) {
  constexpr Index kOrder = 730;
  Dense tails(kOrder, kOrder);
  set_random(view_of(tails), 1);
  Scalars tau;
  std::vector<Reflector> reflectors;
  for (Index k = 0; k + 1 < kOrder; ++k) {
    tails(k + 1, k) = random_.gaussian(1, 1)(0, 0);
    tau.push_back(k % 100 == 7 ? Scalar(0) : make_reflector(&tails(k + 1, k), kOrder - k - 1));
    reflectors.insert(reflectors.begin(), {tau[k], &tails(k + 1, k) + 1, k + 1, kOrder - k - 1});
  }
  const Dense in_turn = random_.gaussian(kOrder, 3), in_blocks = 1 * in_turn;
  apply_in_turn(reflectors, in_turn.block());
  apply_reflectors(tails.block(), tau, in_blocks.block());
  EXPECT_LE((in_turn - in_blocks).largest(), 1e-13);
}

}  // namespace
}  // namespace densesi::test
