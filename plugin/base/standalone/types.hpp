// The core's types in one process without PETSc. The build defines DENSESI_COMPLEX for complex scalars.
#pragma once

#include <complex>
#include <limits>

#define DENSESI_SYMBOL(name) #name "_"

namespace densesi {

#if defined(DENSESI_COMPLEX)
using Scalar = std::complex<double>;
#else
using Scalar = double;
#endif

using BlasInt = int;
inline constexpr BlasInt kLargestOrder = std::numeric_limits<BlasInt>::max();

namespace fault {
enum Code { kMemory = 1, kNotBuilt, kWrongInput, kOutOfRange, kNotFinite, kNoConvergence, kInternal };
}  // namespace fault
using ErrorCode = fault::Code;

enum Comm { kSelf };
enum Reduction { kSum, kMin, kMax };

}  // namespace densesi
