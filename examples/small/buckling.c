/* An ordinary SLEPc program that knows nothing of densesi: the buckling loads of a column of length 1 and bending
   stiffness 1, clamped at its foot and free at its head. Its slope t obeys -t'' = load * p * t, where p is the axial
   force, positive in compression. So A is the stiffness, and B has the signs of p.

   A unit force presses on the head, and Euler's loads are ((2k - 1) pi / 2)^2. With -tension a force of 2 also lifts
   the middle, which stretches the lower half and makes B indefinite. The loads are then x^2 for the roots of
   cos x cosh x = -1, with alternating signs: a negative load buckles the column if both forces are reversed.

     ./example-buckling -tension -eps_type krylovschur
     ./example-buckling -tension -eps_type densesi -dll_append /path/libdensesi.so
*/
#include <slepceps.h>

/* Linear elements. Unknown i is the slope at the top of element i; PETSc ignores the index -1 of the clamped foot. */
static PetscErrorCode assemble(PetscInt n, PetscBool tension, Mat* stiffness, Mat* geometric) {
  const PetscReal h = 1.0 / (PetscReal)n;
  PetscInt first, end;

  PetscFunctionBeginUser;
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 3, NULL, 2, NULL, stiffness));
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 3, NULL, 2, NULL, geometric));
  PetscCall(MatGetOwnershipRange(*stiffness, &first, &end));
  for (PetscInt i = first; i < end; ++i) {
    const PetscInt ends[2] = {i - 1, i};
    const PetscReal p = tension && i < n / 2 ? -1 : 1;
    const PetscScalar bending[4] = {1 / h, -1 / h, -1 / h, 1 / h};
    const PetscScalar axial[4] = {p * h / 3, p * h / 6, p * h / 6, p * h / 3};
    PetscCall(MatSetValues(*stiffness, 2, ends, 2, ends, bending, ADD_VALUES));
    PetscCall(MatSetValues(*geometric, 2, ends, 2, ends, axial, ADD_VALUES));
  }
  PetscCall(MatAssemblyBegin(*stiffness, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*stiffness, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyBegin(*geometric, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*geometric, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn((PetscErrorCode)0);
}

int main(int argc, char** argv) {
  const PetscInt elements = 400;
  PetscBool tension = PETSC_FALSE;
  Mat stiffness, geometric;
  EPS eps;
  ST st;
  PetscInt wanted, converged;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-tension", &tension, NULL));
  PetscCall(assemble(elements, tension, &stiffness, &geometric));

  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetOperators(eps, stiffness, geometric));
  PetscCall(EPSSetProblemType(eps, tension ? EPS_GHIEP : EPS_GHEP));
  PetscCall(EPSSetDimensions(eps, 3, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(EPSSetTarget(eps, 0));
  PetscCall(EPSSetWhichEigenpairs(eps, EPS_TARGET_MAGNITUDE));
  PetscCall(EPSGetST(eps, &st));
  PetscCall(STSetType(st, STSINVERT));
  PetscCall(EPSSetFromOptions(eps));
  PetscCall(EPSSolve(eps));

  PetscCall(EPSGetDimensions(eps, &wanted, NULL, NULL));
  PetscCall(EPSGetConverged(eps, &converged));
  for (PetscInt i = 0; i < PetscMin(wanted, converged); ++i) {
    PetscScalar load;
    PetscCall(EPSGetEigenvalue(eps, i, &load, NULL));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%10.5f\n", (double)PetscRealPart(load)));
  }

  PetscCall(EPSDestroy(&eps));
  PetscCall(MatDestroy(&stiffness));
  PetscCall(MatDestroy(&geometric));
  PetscCall(SlepcFinalize());
  return 0;
}
