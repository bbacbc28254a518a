// Work on a band gives entries that decay away from it, down to subnormal numbers, on which a processor can be a
// hundred times slower. They are dropped while they are still far from that.
#pragma once

#include "base/scalar.hpp"

namespace densesi {

// Sets to zero the real and imaginary parts that do not exceed size. Returns the 1-norm of the others.
Real drop_up_to(Real size, Scalar* x, Index count);

// Drops what is so small beside the norm that a product of four such would be near underflow.
void drop_negligible(Scalar* x, Index count);

}  // namespace densesi
