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

}  // namespace
}  // namespace densesi::test
