// From the options to the solver.
#pragma once

#include "slepc/peers/solvers.hpp"

namespace densesi {

// densesi and the ten lowest pairs, unless the options say otherwise.
Owned<EPS> requested_solver(const MatPair& pencil);

// Full matrices multiply far faster as dense ones, but other solvers' factorizations need them sparse.
void choose_storage(MatPair& pencil, EPS eps);

// Whether pair i is the i-th lowest of the whole spectrum.
bool counts_from_lowest(EPS eps);

// Why the matrices are not Hermitian; empty if they are.
std::string asymmetry_of(const MatPair& pencil);
bool has_indefinite_b(const MatPair& pencil);  // by its diagonal

bool wants_interval(EPS eps);
bool inverts(EPS eps);
bool is_limited_to_region(EPS eps);
bool is_hermitian(EPS eps);
bool has_converged(EPS eps);

}  // namespace densesi
