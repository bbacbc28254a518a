/* A large sparse problem with mass on few unknowns, for which densesi chooses its mumps back end unasked: the lowest
   pairs of the Neumann Laplacian on a square grid, with unit masses on its boundary.

     ./example-steklov [-side 280] [-eps_nev 200] [SLEPc options]
*/
#include <densesi.h>

static PetscErrorCode assemble(PetscInt side, Mat* stiffness, Mat* mass) {
  const PetscInt n = side * side;
  PetscInt first, end;

  PetscFunctionBeginUser;
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 5, NULL, 4, NULL, stiffness));
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 1, NULL, 0, NULL, mass));
  PetscCall(MatGetOwnershipRange(*stiffness, &first, &end));
  for (PetscInt node = first; node < end; ++node) {
    const PetscInt x = node % side, y = node / side;
    const PetscInt neighbours[4] = {x > 0 ? node - 1 : -1, x < side - 1 ? node + 1 : -1, y > 0 ? node - side : -1,
                                    y < side - 1 ? node + side : -1};
    int links = 0;
    for (int k = 0; k < 4; ++k) {
      if (neighbours[k] < 0) continue;
      PetscCall(MatSetValue(*stiffness, node, neighbours[k], -1, INSERT_VALUES));
      ++links;
    }
    PetscCall(MatSetValue(*stiffness, node, node, links, INSERT_VALUES));
    if (links < 4) PetscCall(MatSetValue(*mass, node, node, 1, INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(*stiffness, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*stiffness, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyBegin(*mass, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*mass, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

int main(int argc, char** argv) {
  PetscInt side = 280, converged;
  Mat stiffness, mass;
  EPS eps;
  PetscLogDouble start, stop;
  PetscReal worst = 0;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, "The lowest pairs of a Steklov problem on a grid of -side N nodes\n"));
  PetscCall(DenseSIRegister());
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-side", &side, NULL));
  PetscCheck(side > 0, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-side must be at least 1");
  PetscCall(assemble(side, &stiffness, &mass));

  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetOperators(eps, stiffness, mass));
  PetscCall(EPSSetProblemType(eps, EPS_GHEP));
  PetscCall(EPSSetType(eps, EPSDENSESI));
  PetscCall(EPSSetWhichEigenpairs(eps, EPS_SMALLEST_REAL));
  PetscCall(EPSSetDimensions(eps, 200, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(EPSSetFromOptions(eps));
  PetscCall(PetscTime(&start));
  PetscCall(EPSSolve(eps));
  PetscCall(PetscTime(&stop));

  PetscCall(EPSGetConverged(eps, &converged));
  for (PetscInt i = 0; i < converged; ++i) {
    PetscReal error;
    PetscCall(EPSGetErrorEstimate(eps, i, &error));
    worst = PetscMax(worst, error);
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                        "Order %" PetscInt_FMT ": %" PetscInt_FMT " pairs in %.3g s, largest backward error %.3g\n",
                        side * side, converged, stop - start, (double)worst));
  for (PetscInt i = 0; i < PetscMin(converged, 6); ++i) {
    PetscScalar value;
    PetscCall(EPSGetEigenvalue(eps, i, &value, NULL));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%12.8f\n", (double)PetscRealPart(value)));
  }

  PetscCall(EPSDestroy(&eps));
  PetscCall(MatDestroy(&stiffness));
  PetscCall(MatDestroy(&mass));
  PetscCall(SlepcFinalize());
  return 0;
}
