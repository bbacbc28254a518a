// The one place where a direction or a pair is judged to be finite, infinite or null.
#pragma once

#include "method/pencil/pairs.hpp"
#include "method/pencil/pencil.hpp"

namespace densesi {

// A quadratic form, and what it would amount to if nothing in it cancelled.
struct Form {
  Real value = 0, uncancelled = 0;
};

// What is known of a vector x.
struct Evidence {
  Form stiffness, mass;              // x^H A x and x^H B x
  bool annihilated = false;          // A x and B x are noise, in balanced units
  std::optional<PairError> error{};  // if x is an eigenvector
  bool may_cancel = false;           // and A - sigma B was indefinite, so that x may consist of multipliers
};
Evidence evidence_on(const Outcome& outcome, Index pair);

// It speaks of the user's eigenvalue, also in a pencil that was swapped. A massless vector has an infinite one too.
enum class Nature { kFinite, kInfinite, kMassless, kSharedNull, kUndetermined };
Nature classify(const Pencil& pencil, const Evidence& evidence);

// Keeps the finite pairs, which must be measured. Returns the number of the others. Where a swapped pencil's pairs
// cannot tell by themselves, the nullity of the user's B does.
Index drop_infinite_values(const Pencil& pencil, Outcome& outcome, const std::function<Index()>& count_infinite = {});

// For directions that are judged together, and whose mass is below the level: the largest x^H A x that is noise.
// Above them B has the next eigenvalue.
Real noise_in_stiffness(const Pencil& pencil, Real level, const Evidence& evidence, Real next = kInfinity);

// Sets PairError::undetermined.
void mark_undetermined(Outcome& outcome, Real noise);

// The pairs whose two forms have both lost half of the digits that the noise leaves; and those of them that are ghosts,
// which takes the whole spectrum.
Indices frail_pairs(const Outcome& outcome, const Noise& noise);
Indices ghosts(const Outcome& outcome, const Noise& noise);

}  // namespace densesi
