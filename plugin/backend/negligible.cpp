#include "backend/negligible.hpp"

#include "base/threads.hpp"

namespace densesi {
namespace {

DENSESI_VECTORISED Real drop_parts(Real size, Real* parts, Index count) {
  Real sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < count; ++i) {
    parts[i] = std::abs(parts[i]) <= size ? 0 : parts[i];
    sum += std::abs(parts[i]);
  }
  return sum;
}

}  // namespace

Real drop_up_to(Real size, Scalar* x, Index count) {
  return drop_parts(size, reinterpret_cast<Real*>(x), kComplex ? 2 * count : count);
}

void drop_negligible(Scalar* x, Index count) {
  constexpr Real kNegligible = 1e-70;
  drop_up_to(kNegligible * drop_up_to(0, x, count), x, count);
}

}  // namespace densesi
