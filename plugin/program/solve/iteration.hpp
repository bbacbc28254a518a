// What a Krylov method lacks for a modal analysis: a shift, value errors, and a check that no mode is missing.
// All of it is collective.
#pragma once

#include <optional>

#include "slepc/peers/measure.hpp"

namespace densesi {

// Just below 0 on the scale of the problem: at 0 itself, the matrix of a free body could not be factored.
Real target_for_lowest(const MatPair& pencil);

// Shift-and-invert with a sparse factorization, unless the options choose otherwise.
void invert_by_default(EPS eps);

// No more pairs than this are finite.
Index most_finite(const MatPair& pencil);

// With a basis that is no larger than the space of the finite modes.
void iterate_for_nearest(EPS eps, Real target, Index count, Index most);

// Modes that are far nearer the shift than the next, as rigid ones are, cost those their digits. This is then a better
// one.
std::optional<Real> shift_clear_of(const Reals& values, Real shift);

// For the converged pairs, which have these values.
Reals estimated_value_errors(const MatPair& pencil, EPS eps, const Reals& values);

// By inertia, or nothing if that cannot tell. lower may be -infinity.
std::optional<Index> count_between(const MatPair& pencil, Real lower, Real upper);

}  // namespace densesi
