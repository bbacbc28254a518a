// The vectors that an EPS holds: its basis, and the deflation space. All of it is collective.
#pragma once

#include "slepc/eps_type.hpp"

namespace densesi {

// Readies the basis for a problem of the present size, with one column: it gets the others after the solve, when their
// number is known and the work arrays are gone.
void prepare_basis(EPS eps);

// Makes the basis this wide, and the arrays of results long enough for it and for ncv.
void resize_solution(EPS eps, Index columns);

// Moves the deflation space into the EPS's data, or EPSSetUp() would load it into the ST. As in SLEPc, a positive
// eps->nds then says that it is in force.
void take_deflation_space(EPS eps);
void return_deflation_space(EPS eps);

// In a non-Hermitian problem SLEPc expects an orthonormal basis, until the first eigenvector is asked for.
void make_basis_orthonormal(EPS eps);
PetscErrorCode restore_eigenvectors(EPS eps);

}  // namespace densesi
