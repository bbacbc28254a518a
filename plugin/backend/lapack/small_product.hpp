// A product so small beside what it is added to that single precision, at twice the speed, is exact enough.
#pragma once

#include "base/local.hpp"

namespace densesi {

// As Backend::add_small_product().
void add_product_in_single(Block<Scalar> z, Block<Scalar> angles);

}  // namespace densesi
