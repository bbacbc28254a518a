// LDL^H with rook pivoting (Ashcraft, Grimes and Lewis, SIAM J. Matrix Anal. Appl. 20, 1998), which ScaLAPACK lacks,
// as does LAPACK before 3.7.
#pragma once

#include "backend/backend.hpp"

namespace densesi {

// As Backend::ldlt(), on any layout.
BlockPivots rook_ldlt(Matrix& m);

}  // namespace densesi
