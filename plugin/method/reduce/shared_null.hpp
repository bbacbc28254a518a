// Takes out the null space that A and B share, by leaving out as many unknowns. That keeps zeros, bands and scales.
// Each function returns no step if it finds nothing.
#pragma once

#include "method/reduce/restriction.hpp"

namespace densesi {

// The null vectors on unknowns that B does not touch: redundant constraints, a free pressure, unused rows.
std::unique_ptr<Restriction> leave_out_idle_unknowns(const Pencil& pencil);

// Those that move masses, which cancel: a mechanism, a dependent basis, the translation of a free column.
std::unique_ptr<Restriction> leave_out_dependent_unknowns(const Pencil& pencil);

// Those of A, on which a B of any sign is within the rank tolerance: an orthonormal basis, and the step.
Matrix light_null_vectors(const Pencil& pencil);
std::unique_ptr<Restriction> leave_out_light_null_vectors(const Pencil& pencil);

// An orthonormal basis of the null space of a B of any sign, in the units given.
Matrix null_space_of_any_b(const Pencil& pencil);

}  // namespace densesi
