// Restores the digits that are lost where |lambda| is far below |sigma|, or far above it.
#pragma once

#include "method/measure/error_estimate.hpp"
#include "method/pencil/pairs.hpp"

namespace densesi {

// The Rayleigh quotient of a long vector is noise itself, so a change is kept only if it does no harm to the
// backward errors. The pairs leave measured.
void refine_far_modes(const ErrorEstimator& estimator, Real shift, Pairs& pairs);

}  // namespace densesi
