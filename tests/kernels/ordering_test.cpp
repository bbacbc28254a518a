// The order that makes sparse factors cheap.
#include "matrix/ordering.hpp"
#include "matrix/indices.hpp"
#include "support/on_backend.hpp"

namespace densesi::test {
namespace {

using Ordering = OnBackend;

TEST_F(Ordering, FindsTheBandOfAShuffledChain) {
  const Indices mixed = random_.permutation(41);
  const Dense chain = Dense::tridiagonal(41, 0, 1).part(mixed, mixed);
  team_.run([&] {
    const Indices order = banding_order({matrix_of(chain)});
    EXPECT_EQ(chain.part(order, order).entries(), Dense::tridiagonal(41, 0, 1).entries());
  });
}

TEST_F(Ordering, GivesShuffledGridsTheBandOfTheirShortSideAndKeepsLoneUnknowns) {
  constexpr Index kSide = 4, kGrid = 12 * kSide, kOrder = 2 * kGrid + 3;
  Dense grids = Dense::tridiagonal(kOrder, 1, 0);
  for (Index i = 0; i < 2 * kGrid; ++i) {
    if (i % kSide > 0) grids(i, i - 1) = grids(i - 1, i) = 1;
    if (i % kGrid >= kSide) grids(i, i - kSide) = grids(i - kSide, i) = 1;
  }
  const Indices mixed = random_.permutation(kOrder);
  const Dense shuffled = grids.part(mixed, mixed);
  team_.run([&] {
    const Indices order = banding_order({matrix_of(shuffled)});
    EXPECT_TRUE(std::is_permutation(order.begin(), order.end(), mixed.begin(), mixed.end()));
    Index band = 0;
    for (Index j = 0; j < length(order); ++j) {
      for (Index i = j; i < length(order); ++i)
        band = std::max(band, shuffled(order[i], order[j]) != Scalar(0) ? i - j : 0);
    }
    EXPECT_LE(band, kSide + 1);
  });
}

}  // namespace
}  // namespace densesi::test
