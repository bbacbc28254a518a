#include "slepc/peers/solvers.hpp"

namespace densesi {

Owned<EPS> make_eps(const MatPair& pencil, EPSType type) {
  Owned<EPS> eps;
  check(EPSCreate(comm_of(Mat(pencil.a)), eps.receive()));
  check(EPSSetOperators(eps, pencil.a, pencil.b));
  check(EPSSetProblemType(eps, pencil.b != nullptr ? EPS_GHEP : EPS_HEP));
  check(EPSSetType(eps, type));
  return eps;
}

MatPair pencil_of(EPS eps) {
  Mat a = nullptr, b = nullptr;
  check(EPSGetOperators(eps, &a, &b));
  return {Owned<Mat>(a), Owned<Mat>(b)};
}

void declare_non_hermitian(EPS eps) {
  PetscBool generalized = PETSC_FALSE;
  check(EPSIsGeneralized(eps, &generalized));
  check(EPSSetProblemType(eps, generalized ? EPS_GNHEP : EPS_NHEP));
}

void want_lowest(EPS eps, Index count) {
  check(EPSSetWhichEigenpairs(eps, EPS_SMALLEST_REAL));
  check(EPSSetDimensions(eps, static_cast<PetscInt>(count), PETSC_DEFAULT, PETSC_DEFAULT));
}

void want_nearest(EPS eps, Real target, Index count) {
  want_lowest(eps, count);
  check(EPSSetTarget(eps, target));
  check(EPSSetWhichEigenpairs(eps, EPS_TARGET_MAGNITUDE));
}

std::string turn_of(EPS eps) {
  const char* description = "";
  if (has_type(eps, EPSDENSESI)) check(EPSDenseSIGetTurn(eps, &description));
  return description;
}

CountCheck count_check_of(EPS eps) {
  PetscBool confirmed = PETSC_FALSE;
  const char* description = "";
  if (has_type(eps, EPSDENSESI)) check(EPSDenseSIGetCountCheck(eps, &confirmed, &description));
  return {confirmed == PETSC_TRUE, description};
}

void set_st_type(EPS eps, STType type) {
  ST st = nullptr;
  check(EPSGetST(eps, &st));
  check(STSetType(st, type));
}

void invert_with_mumps(EPS eps) {
  ST st = nullptr;
  KSP ksp = nullptr;
  PC pc = nullptr;
  set_st_type(eps, STSINVERT);
  check(EPSGetST(eps, &st));
  check(STGetKSP(st, &ksp));
  check(KSPSetType(ksp, KSPPREONLY));
  check(KSPGetPC(ksp, &pc));
  PetscBool hermitian = PETSC_FALSE;
  check(EPSIsHermitian(eps, &hermitian));
  check(PCSetType(pc, hermitian && !kComplex ? PCCHOLESKY : PCLU));  // MUMPS has no complex Hermitian factorization
  check(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
}

}  // namespace densesi
