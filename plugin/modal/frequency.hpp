// Eigenvalues as frequencies. A negative eigenvalue has a negative one, so that it shows.
#pragma once

#include <cmath>

#include "base/scalar.hpp"

namespace densesi {

inline constexpr Real kRadiansPerTurn = 2 * 3.14159265358979323846;

inline Real hertz_of(Real value) { return std::copysign(std::sqrt(std::abs(value)), value) / kRadiansPerTurn; }
inline Real value_at(Real hertz) { return std::copysign(std::pow(kRadiansPerTurn * hertz, 2), hertz); }

}  // namespace densesi
