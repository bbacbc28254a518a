// The product of a Hermitian matrix and a vector: half the flops of a tridiagonal reduction, and most of its time.
#pragma once

#include "base/local.hpp"

namespace densesi {

// Reads the lower triangle once, several columns at a time. Successive products sweep in opposite directions, so that
// each starts on the columns that the last one left in the cache.
class HermitianProduct {
 public:
  explicit HermitianProduct(Index largest_order);

  // y = a x
  void operator()(Block<Scalar> a, const Scalar* x, Scalar* y);

 private:
  Array<Real> sums_;  // one set of columns for each thread
  Scalars turned_;    // -i x
  bool backwards_ = false;
};

}  // namespace densesi
