// Gives B's place to what its rank leaves of it. A part that stayed in A - sigma B would act there as a stiff spring.
#pragma once

#include "method/factor/mass_factor.hpp"
#include "method/reduce/step.hpp"

namespace densesi {

// The rows of B that lie wholly within the rank tolerance, but for those that are as small in A.
Indices light_rows(const Pencil& pencil);

// They become zeros, so that multipliers and unused unknowns are seen for what they are. No step if there are none.
std::unique_ptr<Step> truncate_light_rows(const Pencil& pencil);

// B becomes Cb Cb^H.
std::unique_ptr<Step> truncate_to_factor(const Pencil& pencil, MassFactor mass);

// An indefinite B has no such factor, and loses its eigenvalues up to the rank tolerance. No step if it has none.
std::unique_ptr<Step> truncate_by_eigenvalues(const Pencil& pencil);

}  // namespace densesi
