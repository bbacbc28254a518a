! The chain of modes.c in Fortran. It too knows nothing of densesi, and takes the same options.
#include <slepc/finclude/slepceps.h>
program modes
  use slepceps
  implicit none
  PetscInt, parameter :: n = 41
  PetscScalar, parameter :: diagonal = 2, spring = -1
  Mat :: stiffness, mass
  EPS :: eps
  PetscInt :: i, before, first, last, converged
  PetscScalar :: weight, eigenvalue, imaginary
  PetscErrorCode :: ierr
  character(len=20) :: line

  PetscCallA(SlepcInitialize(PETSC_NULL_CHARACTER, ierr))
  call create(stiffness)
  call create(mass)
  PetscCallA(MatGetOwnershipRange(stiffness, first, last, ierr))
  do i = first, last - 1
    before = i - 1
    weight = i - i/2*2
    PetscCallA(MatSetValue(mass, i, i, weight, INSERT_VALUES, ierr))
    PetscCallA(MatSetValue(stiffness, i, i, diagonal, INSERT_VALUES, ierr))
    if (i == 0) cycle
    PetscCallA(MatSetValue(stiffness, i, before, spring, INSERT_VALUES, ierr))
    PetscCallA(MatSetValue(stiffness, before, i, spring, INSERT_VALUES, ierr))
  end do
  call assemble(stiffness)
  call assemble(mass)

  PetscCallA(EPSCreate(PETSC_COMM_WORLD, eps, ierr))
  PetscCallA(EPSSetOperators(eps, stiffness, mass, ierr))
  PetscCallA(EPSSetProblemType(eps, EPS_GHEP, ierr))
  PetscCallA(EPSSetFromOptions(eps, ierr))
  PetscCallA(EPSSolve(eps, ierr))
  PetscCallA(EPSGetConverged(eps, converged, ierr))
  do i = 0, converged - 1
    PetscCallA(EPSGetEigenvalue(eps, i, eigenvalue, imaginary, ierr))
    write (line, '(f10.8)') PetscRealPart(eigenvalue)
    PetscCallA(PetscPrintf(PETSC_COMM_WORLD, trim(line)//new_line('a'), ierr))
  end do

  PetscCallA(EPSDestroy(eps, ierr))
  PetscCallA(MatDestroy(stiffness, ierr))
  PetscCallA(MatDestroy(mass, ierr))
  PetscCallA(SlepcFinalize(ierr))

contains

  subroutine create(matrix)
    Mat, intent(out) :: matrix
    PetscCallA(MatCreate(PETSC_COMM_WORLD, matrix, ierr))
    PetscCallA(MatSetSizes(matrix, PETSC_DECIDE, PETSC_DECIDE, n, n, ierr))
    PetscCallA(MatSetUp(matrix, ierr))
  end subroutine

  subroutine assemble(matrix)
    Mat, intent(inout) :: matrix
    PetscCallA(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY, ierr))
    PetscCallA(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY, ierr))
  end subroutine
end program
