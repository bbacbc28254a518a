// Restores the digits that sigma + 1 / theta loses where |lambda| is far below |sigma|.
#pragma once

#include "method/checks/error_estimate.hpp"
#include "method/pairs.hpp"

namespace densesi {

// The Rayleigh quotient of a long vector is noise itself, so a change is kept only if it does no harm to the
// backward error.
void refine_low_modes(const Pencil& pencil, const ErrorEstimator& estimator, Real shift, Pairs& pairs);

}  // namespace densesi
