/* An ordinary SLEPc program that knows nothing of densesi: the lowest modes of a chain of springs in which every
   second node is massless.

     ./example-c -dll_append /path/libdensesi.so -eps_type densesi -st_type sinvert -eps_target 0 -eps_nev 3
*/
#include <slepceps.h>

int main(int argc, char** argv) {
  const PetscInt n = 41;
  Mat matrices[2];
  EPS eps;
  PetscInt first, end, converged;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  for (int k = 0; k < 2; ++k) {
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 3, NULL, 2, NULL, &matrices[k]));
    PetscCall(MatGetOwnershipRange(matrices[k], &first, &end));
    for (PetscInt i = first; i < end; ++i) {
      PetscCall(MatSetValue(matrices[k], i, i, k == 0 ? 2 : i % 2, INSERT_VALUES));
      if (k == 0 && i > 0) PetscCall(MatSetValue(matrices[k], i, i - 1, -1, INSERT_VALUES));
      if (k == 0 && i < n - 1) PetscCall(MatSetValue(matrices[k], i, i + 1, -1, INSERT_VALUES));
    }
    PetscCall(MatAssemblyBegin(matrices[k], MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(matrices[k], MAT_FINAL_ASSEMBLY));
  }

  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetOperators(eps, matrices[0], matrices[1]));
  PetscCall(EPSSetProblemType(eps, EPS_GHEP));
  PetscCall(EPSSetFromOptions(eps));
  PetscCall(EPSSolve(eps));
  PetscCall(EPSGetConverged(eps, &converged));
  for (PetscInt i = 0; i < converged; ++i) {
    PetscScalar value;
    PetscCall(EPSGetEigenvalue(eps, i, &value, NULL));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%.8f\n", (double)PetscRealPart(value)));
  }

  PetscCall(EPSDestroy(&eps));
  PetscCall(MatDestroy(&matrices[0]));
  PetscCall(MatDestroy(&matrices[1]));
  PetscCall(SlepcFinalize());
  return 0;
}
