// Joins the spectra of two solves, each of which is right in its own range of |lambda|.
//
// They are cut only in a gap below which both have the same number of eigenvalues. That number is the inertia of the
// pencil there, so no pair is lost and none is taken twice.
#pragma once

#include "method/measure/error_estimate.hpp"
#include "method/pencil/pairs.hpp"

namespace densesi {

// How far each pair falls short of what another shift could give: above 1, it does.
Reals shortfalls(const Pairs& pairs, const Noise& noise);

// Who is right about the largest eigenvalues, if the two have different numbers of them.
enum class TopEnd { kByErrors, kBest, kOther };

// Takes from other the one range in which it mends most. Both must hold every finite pair.
void join(const ErrorEstimator& estimator, Outcome& best, Outcome other, TopEnd top_end);

}  // namespace densesi
