! Calls each function of the module, on a pencil with the finite eigenvalues 3 and 8 and two infinite ones.
#include <slepc/finclude/slepceps.h>
#define EXPECT(condition) call expect(logical(condition), __LINE__)

module support
  implicit none
  integer :: stages = 0
contains
  subroutine expect(holds, line)
    logical, intent(in) :: holds
    integer, intent(in) :: line
    if (holds) return
    print '(a, i0)', 'failed in line ', line
    error stop
  end subroutine

  subroutine count_stage(stage)
    character(*), intent(in) :: stage
    EXPECT(len(stage) > 3 .and. index(stage, char(0)) == 0)
    stages = stages + 1
  end subroutine
end module

program module_test
  use densesi
  use support
  implicit none
  PetscInt, parameter :: n = 4, first = 0, second = 1, third = 2
  PetscReal, parameter :: one = 1, tight = 1d-14
  Mat :: a, b
  EPS :: eps
  PetscErrorCode :: ierr

  PetscCallA(SlepcInitialize(PETSC_NULL_CHARACTER, ierr))
  call register_without_module()
  PetscCallA(EPSCreate(PETSC_COMM_SELF, eps, ierr))
  PetscCallA(EPSSetType(eps, EPSDENSESI, ierr))
  PetscCallA(DenseSIRegister(ierr))
  call create_diagonal([3, 16, 5, 1], a)
  call create_diagonal([1, 2, 0, 0], b)
  PetscCallA(EPSSetOperators(eps, a, b, ierr))
  PetscCallA(EPSSetWhichEigenpairs(eps, EPS_ALL, ierr))

  call test_settings()
  call test_results()
  call test_stage_monitor()
  call test_turn()
  call test_failure()
  call test_st()

  PetscCallA(EPSDestroy(eps, ierr))
  PetscCallA(MatDestroy(a, ierr))
  PetscCallA(MatDestroy(b, ierr))
  PetscCallA(SlepcFinalize(ierr))
  print '(a)', 'passed'

contains

  subroutine create_diagonal(entries, matrix)
    integer, intent(in) :: entries(n)
    Mat, intent(out) :: matrix
    PetscInt :: i
    PetscScalar :: entry
    PetscCallA(MatCreate(PETSC_COMM_SELF, matrix, ierr))
    PetscCallA(MatSetSizes(matrix, n, n, n, n, ierr))
    PetscCallA(MatSetUp(matrix, ierr))
    do i = 0, n - 1
      entry = entries(i + 1)
      PetscCallA(MatSetValue(matrix, i, i, entry, INSERT_VALUES, ierr))
    end do
    PetscCallA(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY, ierr))
    PetscCallA(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY, ierr))
  end subroutine

  subroutine test_settings()
    PetscBool :: flag
    PetscReal :: x
    PetscEnum :: backend
    PetscCallA(EPSDenseSISetScaledShift(eps, -2*one, ierr))
    PetscCallA(EPSDenseSIGetScaledShift(eps, flag, x, ierr))
    EXPECT(flag .and. x == -2)
    PetscCallA(EPSDenseSIUnpinShift(eps, ierr))
    PetscCallA(EPSDenseSIGetScaledShift(eps, flag, PETSC_NULL_REAL, ierr))
    EXPECT(.not. flag)
    PetscCallA(EPSDenseSISetShift(eps, -4*one, ierr))
    PetscCallA(EPSDenseSIGetShift(eps, flag, x, ierr))
    EXPECT(flag .and. x == -4)
    PetscCallA(EPSDenseSISetGrowthMax(eps, 70*one, ierr))
    PetscCallA(EPSDenseSIGetGrowthMax(eps, x, ierr))
    EXPECT(x == 70)
    PetscCallA(EPSDenseSISetRefine(eps, PETSC_FALSE, ierr))
    PetscCallA(EPSDenseSIGetRefine(eps, flag, ierr))
    EXPECT(.not. flag)
    PetscCallA(EPSDenseSISetRefine(eps, PETSC_TRUE, ierr))
    PetscCallA(EPSDenseSIGetRefine(eps, flag, ierr))
    EXPECT(flag)
    PetscCallA(EPSDenseSISetCheckCount(eps, PETSC_FALSE, ierr))
    PetscCallA(EPSDenseSIGetCheckCount(eps, flag, ierr))
    EXPECT(.not. flag)
    PetscCallA(EPSDenseSISetCheckCount(eps, PETSC_TRUE, ierr))
    PetscCallA(EPSDenseSISetRankTol(eps, one/1024, ierr))
    PetscCallA(EPSDenseSIGetRankTol(eps, x, ierr))
    EXPECT(x == one/1024)
    PetscCallA(EPSDenseSISetRankTol(eps, PETSC_DEFAULT_REAL, ierr))
    PetscCallA(EPSDenseSISetOverlapTol(eps, one/512, ierr))
    PetscCallA(EPSDenseSIGetOverlapTol(eps, x, ierr))
    EXPECT(x == one/512)
    PetscCallA(EPSDenseSISetOverlapTol(eps, PETSC_DEFAULT_REAL, ierr))
    PetscCallA(EPSDenseSISetInputError(eps, 1d-9, ierr))
    PetscCallA(EPSDenseSIGetInputError(eps, x, ierr))
    EXPECT(x == 1d-9)
    PetscCallA(EPSDenseSISetBackend(eps, DENSESI_BACKEND_LAPACK, ierr))
    PetscCallA(EPSDenseSIGetBackend(eps, backend, ierr))
    EXPECT(DenseSIBackends(backend) == 'lapack')
  end subroutine

  subroutine test_results()
    PetscBool :: flag
    PetscInt :: finite, infinite, common_null, count
    PetscReal :: x, y
    PetscEnum :: backend
    Vec :: v, image
    PetscCallA(EPSSolve(eps, ierr))
    PetscCallA(EPSDenseSIGetShiftUsed(eps, x, y, ierr))
    EXPECT(x == -4 .and. abs(y + 0.5) < 0.1)
    PetscCallA(EPSDenseSIGetGrowth(eps, x, ierr))
    EXPECT(x > 0.5 .and. x < 70)
    PetscCallA(EPSDenseSIGetRank(eps, count, x, ierr))
    EXPECT(count == 2 .and. x == 0)
    PetscCallA(EPSDenseSIGetBackendUsed(eps, backend, ierr))
    EXPECT(backend == DENSESI_BACKEND_LAPACK)
    PetscCallA(EPSDenseSIGetCounts(eps, finite, infinite, common_null, ierr))
    EXPECT(finite == 2 .and. infinite == 2 .and. common_null == 0)
    PetscCallA(EPSDenseSIGetCounts(eps, PETSC_NULL_INTEGER, count, PETSC_NULL_INTEGER, ierr))
    EXPECT(count == 2)
    PetscCallA(EPSDenseSIGetAlphaBeta(eps, second, x, y, ierr))
    EXPECT(abs(x - 8*y) < tight .and. y > 0)
    PetscCallA(EPSDenseSIGetAlphaBeta(eps, third, x, y, ierr))
    EXPECT(x == 1 .and. y == 0)
    PetscCallA(EPSDenseSIGetValueError(eps, second, x, ierr))
    EXPECT(x > 1d-9 .and. x < 1d-6)  ! to first order 16 times the input error
    PetscCallA(EPSDenseSIGetDetermined(eps, second, flag, ierr))
    EXPECT(flag)
    PetscCallA(EPSDenseSIGetProjection(eps, count, x, ierr))
    EXPECT(count == 0 .and. x == 0)
    PetscCallA(EPSDenseSICompare(eps, PETSC_VIEWER_STDOUT_WORLD, ierr))

    PetscCallA(EPSDenseSIGetNumInfiniteEigenvectors(eps, count, ierr))
    EXPECT(count == 2)
    PetscCallA(MatCreateVecs(a, v, image, ierr))
    PetscCallA(EPSDenseSIGetInfiniteEigenvector(eps, first, v, ierr))
    PetscCallA(MatMult(a, v, image, ierr))
    PetscCallA(VecNorm(image, NORM_2, x, ierr))
    EXPECT(abs(x - 5) < tight)
    PetscCallA(VecDestroy(v, ierr))
    PetscCallA(VecDestroy(image, ierr))
  end subroutine

  subroutine test_stage_monitor()
    PetscCallA(EPSDenseSISetStageMonitor(eps, count_stage, ierr))
    PetscCallA(EPSDenseSIUnpinShift(eps, ierr))
    PetscCallA(EPSSolve(eps, ierr))
    EXPECT(stages > 3)
    stages = 0
    PetscCallA(EPSDenseSISetStageMonitor(eps, PETSC_NULL_FUNCTION, ierr))
    PetscCallA(EPSDenseSIUnpinShift(eps, ierr))
    PetscCallA(EPSSolve(eps, ierr))
    EXPECT(stages == 0)
  end subroutine

  subroutine test_turn()
    PetscScalar, parameter :: minus_one = -1
    character(300) :: description
    character(5) :: beginning
    PetscBool :: confirmed
    description = 'stale'
    PetscCallA(EPSDenseSIGetTurn(eps, description, ierr))
    EXPECT(description == '')
    PetscCallA(MatScale(b, minus_one, ierr))
    PetscCallA(EPSSetOperators(eps, a, b, ierr))
    PetscCallA(EPSSolve(eps, ierr))
    PetscCallA(EPSDenseSIGetTurn(eps, description, ierr))
    PetscCallA(EPSDenseSIGetTurn(eps, beginning, ierr))
    EXPECT(index(description, 'negative') > 0 .and. beginning == description(1:5))
    PetscCallA(EPSDenseSIGetCountCheck(eps, confirmed, description, ierr))
    EXPECT(confirmed .and. index(description, 'confirmed by inertia') > 0)
  end subroutine

  subroutine test_failure()
    use, intrinsic :: ieee_arithmetic
    PetscScalar :: entry
    PetscInt :: matrix
    entry = ieee_value(one, ieee_quiet_nan)
    PetscCallA(MatSetValue(b, first, first, entry, INSERT_VALUES, ierr))
    PetscCallA(MatAssemblyBegin(b, MAT_FINAL_ASSEMBLY, ierr))
    PetscCallA(MatAssemblyEnd(b, MAT_FINAL_ASSEMBLY, ierr))
    PetscCallA(EPSSetOperators(eps, a, b, ierr))
    call EPSSolve(eps, ierr)
    EXPECT(ierr == PETSC_ERR_FP)
    PetscCallA(EPSDenseSIGetBlamedMatrix(eps, matrix, ierr))
    EXPECT(matrix == 1)
    call EPSDenseSISetGrowthMax(eps, -one, ierr)
    EXPECT(ierr == PETSC_ERR_ARG_OUTOFRANGE)
  end subroutine

  subroutine test_st()
    ST :: st
    PetscEnum :: backend
    PetscCallA(EPSGetST(eps, st, ierr))
    PetscCallA(STSetType(st, STDENSESI, ierr))
    PetscCallA(STDenseSISetBackend(st, DENSESI_BACKEND_LAPACK, ierr))
    PetscCallA(STDenseSIGetBackend(st, backend, ierr))
    EXPECT(backend == DENSESI_BACKEND_LAPACK)
  end subroutine
end program

subroutine register_without_module()
  use petscsys
  implicit none
  PetscErrorCode :: ierr
  PetscCallA(DenseSIRegister(ierr))
end subroutine
