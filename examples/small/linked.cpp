// A program that links densesi and calls it by name: two masses on springs, tied together by a Lagrange multiplier.

#include <densesi.h>

#include <array>

namespace {

PetscErrorCode create_matrix(const std::array<PetscScalar, 9>& entries, Mat* matrix) {
  const std::array<PetscInt, 3> all{0, 1, 2};
  PetscFunctionBeginUser;
  PetscCall(MatCreateDense(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, 3, 3, nullptr, matrix));
  PetscCall(MatSetValues(*matrix, 3, all.data(), 3, all.data(), entries.data(), INSERT_VALUES));
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PetscErrorCode{});
}

}  // namespace

int main(int argc, char** argv) {
  PetscCall(SlepcInitialize(&argc, &argv, nullptr, nullptr));
  PetscCall(DenseSIRegister());

  Mat stiffness = nullptr, mass = nullptr;
  PetscCall(create_matrix({4, 0, 1, 0, 11, -1, 1, -1, 0}, &stiffness));
  PetscCall(create_matrix({1, 0, 0, 0, 2, 0, 0, 0, 0}, &mass));

  EPS eps = nullptr;
  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetOperators(eps, stiffness, mass));
  PetscCall(EPSSetType(eps, EPSDENSESI));
  PetscCall(EPSSetWhichEigenpairs(eps, EPS_ALL));
  PetscCall(EPSSetFromOptions(eps));
  PetscCall(EPSSolve(eps));

  PetscInt finite = 0, infinite = 0;
  PetscScalar value = 0;
  PetscCall(EPSDenseSIGetCounts(eps, &finite, &infinite, nullptr));
  PetscCall(EPSGetEigenvalue(eps, 0, &value, nullptr));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%" PetscInt_FMT " finite (%.8f), %" PetscInt_FMT " infinite\n", finite,
                        PetscRealPart(value), infinite));

  PetscCall(EPSDestroy(&eps));
  PetscCall(MatDestroy(&stiffness));
  PetscCall(MatDestroy(&mass));
  PetscCall(SlepcFinalize());
  return 0;
}
