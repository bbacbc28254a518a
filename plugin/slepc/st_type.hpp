// The ST type: SLEPc's own shift-and-invert, set up on the dense factorization.
#pragma once

#include <densesi.h>

namespace densesi {

PetscErrorCode create_st(ST st);

bool is_densesi_st(ST st);

// Spectrum slicing factors in an ST of its own, which knows no more of the program's than the name "sinvert". This
// gives it the same type, unless another package was named for it.
void hand_to_slice(ST st, ST slice);

// An end of the interval, which that ST has been set up with, moved off any eigenvalue. One that is on the end to
// within rounding comes to lie inside.
Real clear_of_eigenvalues(ST slice, Real end, Real outward);

// What an ST of this type has to know of its solver, just before that sets it up. Others ignore it.
// SLEPc refuses sinvert unless the order of the eigenvalues is by a target.
void tell_st(ST st, bool hermitian, bool must_not_be_sinvert);

}  // namespace densesi
