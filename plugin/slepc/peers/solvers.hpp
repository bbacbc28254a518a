// densesi and its peers among SLEPc's solvers.
#pragma once

#include "densesi.h"
#include "slepc/peers/mat_pair.hpp"

namespace densesi {

// For a Hermitian problem, with no options applied yet.
Owned<EPS> make_eps(const MatPair& pencil, EPSType type);

MatPair pencil_of(EPS eps);

void declare_non_hermitian(EPS eps);

void want_lowest(EPS eps, Index count);
void want_nearest(EPS eps, Real target, Index count);

// Shift-and-invert with MUMPS, which needs sparse Mats.
void invert_with_mumps(EPS eps);

// How densesi turned the pencil in its last solve. Empty if it did not, or if eps is another solver.
std::string turn_of(EPS eps);

// Whether inertia confirmed the number of eigenvalues; the description is empty if no count was made.
struct CountCheck {
  bool confirmed;
  std::string description;
};
CountCheck count_check_of(EPS eps);

void set_st_type(EPS eps, STType type);

}  // namespace densesi
