// For the tests that run SLEPc's own solvers beside densesi.
#pragma once

#include "base/failure.hpp"
#include "support/harness.hpp"

namespace densesi::test {

// PETSc's own sparse factorizations are sequential, and its Cholesky is not for complex Hermitian matrices.
inline std::string stock_sinvert() {
  if (ranks() > 1) return " -st_type sinvert -st_pc_type redundant -st_redundant_pc_type lu ";
  return " -st_type sinvert -st_pc_type lu ";
}

inline ST st_of(EPS eps) {
  ST st = nullptr;
  check(EPSGetST(eps, &st));
  return st;
}

}  // namespace densesi::test
