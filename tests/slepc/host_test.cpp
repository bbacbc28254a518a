// What the core tells PETSc's log.
#include <gtest/gtest.h>

#include "base/blas.hpp"

namespace densesi::test {
namespace {

TEST(Host, AProductLogsEachRealFlopOnce) {
  Scalars ones(15, 1), product(9);
  PetscLogDouble before = 0, after = 0;
  check(PetscGetFlops(&before));
  blas::gemm(1, Op::kPlain, {ones.data(), 3, 5, 3}, Op::kPlain, {ones.data(), 5, 3, 5}, 0, {product.data(), 3, 3, 3});
  check(PetscGetFlops(&after));
  EXPECT_EQ(product, Scalars(9, 5));
  EXPECT_NEAR(after - before, (kComplex ? 8 : 2) * 3 * 3 * 5, 0.5);
}

}  // namespace
}  // namespace densesi::test
