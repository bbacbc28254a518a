// Cholesky with diagonal pivoting. Unlike xPSTRF it keeps light masses, and runs on any layout.
#pragma once

#include "method/factor/mass_factor.hpp"

namespace densesi {

MassFactor factor_with_pivoting(const Pencil& pencil, const RankRule& rule);

}  // namespace densesi
