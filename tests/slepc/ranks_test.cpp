// How the work is divided among the ranks.
#include "backend/tridiagonal/divide_and_conquer.hpp"
#include "matrix/remap.hpp"
#include "support/long_chain.hpp"
#include "support/on_backend.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

class Ranks : public OnBackend {};

TEST_F(Ranks, DivideAndConquerJoinsOnlyTheMergesAboveItsOwnBlock) {
  constexpr Index kOrder = 300;
  constexpr Real kReductionsOfAMerge = 7;
  const Real before = petsc_allreduce_ct;
  const DivideAndConquer solver(DivideAndConquer::layout_for(team_.comm(), kOrder), Reals(kOrder, 2),
                                Reals(kOrder - 1, -1));
  const Real merges = (petsc_allreduce_ct - before) / kReductionsOfAMerge;
  EXPECT_GE(merges, std::floor(std::log2(ranks())));
  EXPECT_LE(merges, std::ceil(std::log2(ranks())));
  Reals values = solver.values();
  std::sort(values.begin(), values.end());
  for (Index k = 0; k < kOrder; ++k) EXPECT_NEAR(values[k], 2 - 2 * std::cos((k + 1) * M_PI / (kOrder + 1)), 1e-14);
}

TEST_F(Ranks, TheReductionKeepsEntriesWhoseSquaresUnderflowOrOverflow) {
  const Dense m = random_.indefinite(40);
  const Reals reference = eigenvalues_of(m);
  for (Real scale : {0x1p-700, 0x1p700}) {
    team_.run([&] {
      Reals values = backend_.decompose(matrix_of(scale * m))->values();
      std::sort(values.begin(), values.end());
      for (Index k = 0; k < m.rows(); ++k) EXPECT_NEAR(values[k] / scale, reference[k], 1e-14 * worst(reference));
    });
  }
}

TEST_F(Ranks, TriangularSolvesOfAnyShapeAndPlaceReadOnlyTheLowerTriangle) {
  constexpr Index kOrder = 150;
  Dense lower = random_.gaussian(kOrder, kOrder) + 30 * Dense::identity(kOrder), stored = lower;
  for (Index j = 0; j < kOrder; ++j) {
    std::fill_n(&lower(0, j), j, Scalar(0));
    std::fill_n(&stored(0, j), j, Scalar(std::nan("")));
  }
  for (const auto& [first, cols] : {std::pair<Index, Index>{0, 170}, {0, 3}, {64, 40}, {7, 90}, {128, 9}}) {
    const Index n = kOrder - first;
    const Dense b = random_.gaussian(kOrder, cols + 5);
    team_.run([&, first = first, cols = cols] {
      const Dense l(matrix_of(lower).block(first, first, n, n)), right(matrix_of(b).block(first, 5, n, cols));
      for (Op op : {Op::kPlain, Op::kAdjoint}) {
        const Matrix whole = matrix_of(b);
        const View x = whole.block(first, 5, n, cols);
        backend_.solve(op, matrix_of(stored).block(first, first, n, n), x);
        EXPECT_LE(((op == Op::kPlain ? l : l.adjoint()) * Dense(x) - right).largest(), 1e-13);
      }
    });
  }
}

// The first rank sends to the second for more rounds than to the others.
TEST_F(Ranks, UnevenPartsMoveInSeveralRounds) {
  constexpr Index kRows = 600, kCols = 300;
  const Matrix whole(Layout::first_rank(team_.comm()), kRows, kCols);
  const Index rank = rank_of(team_.comm());
  const Matrix parts(row_layout(team_.comm(), rank == 1 % ranks() ? kRows - Index{5} * (ranks() - 1) : 5), kRows,
                     kCols);
  set_random(whole, 1);
  remap(team_.comm(), parts, whole);
  for_entries(parts, [](Scalar& entry, Index i, Index j) { entry -= random_entry(1, i, j); });
  EXPECT_EQ(squared_lengths(parts), Reals(kCols, 0));
}

TEST_F(Ranks, TheFirstGathersListsOfAnyLengthInOrder) {
  const int rank = rank_of(team_.comm());
  Indices mine(rank == 1 ? 0 : rank + 1, rank), all;
  for (int other = 0; rank == 0 && other < ranks(); ++other) all.insert(all.end(), other == 1 ? 0 : other + 1, other);
  gather(team_.comm(), mine);
  EXPECT_EQ(mine, all);
}

#if defined(DENSESI_HAVE_MUMPS)
// The vectors die away along the chain, so a short one has the same eigenvalues.
TEST_F(Ranks, MumpsDealsOutATreeThatIsDeeperThanTheStack) {
  if (ranks() != 2 || kind_under_test() != DenseKind::kLapack) GTEST_SKIP() << "It is slow, and one run tells all";
  const Reals expected = Problem(long_chain(60), long_chain(60, 20)).solve("-eps_nev 1").values;
  Problem problem(long_chain(50000), long_chain(50000, 20));
  expect_values(problem.solve("-eps_nev 1 -eps_densesi_backend mumps").values, expected);
}
#endif

TEST_F(Ranks, TwoTeamsOnOneCommunicatorEndInSilence) {
  testing::internal::CaptureStderr();
  { const Team first(team_.comm(), kind_under_test(), 10), second(team_.comm(), kind_under_test(), 10); }
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

}  // namespace
}  // namespace densesi::test
