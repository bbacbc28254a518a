// A rank's part of the product of a Hermitian matrix and a vector: each entry of the lower triangle acts twice.
#pragma once

#include "base/local.hpp"

namespace densesi {

// y = a x and dots = a^H u, in one pass over a, whose column j is zero above row tops[j]. tops must not decrease.
void two_sided_product(Block<Scalar> a, const Index* tops, const Scalar* x, const Scalar* u, Scalar* y, Scalar* dots);

}  // namespace densesi
