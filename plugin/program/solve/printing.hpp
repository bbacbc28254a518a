// What the rounding of printed entries means for the pairs. The pairs themselves are those of the matrices as printed.
// All of it is collective.
#pragma once

#include "program/support/loaded_pencil.hpp"
#include "slepc/peers/measure.hpp"

namespace densesi {

inline Scalar modulus(Scalar entry) { return std::abs(entry); }

// Adds to each value error what the rounding can change the value by, to first order. Returns the pairs that are more
// than noise: a pair is noise if the rounding explains both v^H A v and v^H B v, so that any value would fit it.
Indices allow_for_rounding(const LoadedPencil& pencil, EPS eps, Measured& pairs);

// Two standard deviations of the same change, if the entries are rounded independently of each other.
Reals likely_errors(const LoadedPencil& pencil, EPS eps, const Indices& indices, const Reals& values);

}  // namespace densesi
