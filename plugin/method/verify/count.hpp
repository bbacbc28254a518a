// Confirms the number of eigenvalues by Sylvester's law of inertia: the Sturm check of finite-element programs.
//
// As s passes an eigenvalue, the number of negative eigenvalues of A - s B changes by the sign of v^H B v.
#pragma once

#include "method/pencil/pairs.hpp"
#include "method/pencil/pencil.hpp"
#include "method/pencil/wanted.hpp"

namespace densesi {

// In the ranges where the outcome claims to have every eigenvalue. The pencil must be regular.
Count confirm_count(const Pencil& pencil, const Wanted& wanted, const Outcome& outcome);

}  // namespace densesi
