// Whether a matrix is definite or semidefinite. Cholesky decides, so the units of the unknowns do not matter.
#pragma once

#include "method/pencil/pencil.hpp"

namespace densesi {

// Whether M - diag(floor) is positive definite on these unknowns.
bool exceeds(const Pencil& pencil, const Operand& m, const Reals& floor, const Indices& among);

// The negative part that six printed digits, or the input error, can explain: against the matrix's own diagonal.
Real printed_slack(const Pencil& pencil, const Operand& m);

// Whether M is positive semidefinite but for slack times its own diagonal, for the pencil's noise in its balanced
// units, and for any rank tolerance. M is A for a scale of 1, and B for the typical scale.
bool is_semidefinite(const Pencil& pencil, const Operand& m, Real scale, Real slack);

// An s near zero for which sign (A - s B) is positive definite. Guo, Higham and Tisseur, "An improved arc algorithm for
// detecting definite Hermitian pairs", SIAM J. Matrix Anal. Appl. 31 (2009), has the idea.
std::optional<Real> definite_point(const Pencil& pencil, Real sign);

}  // namespace densesi
