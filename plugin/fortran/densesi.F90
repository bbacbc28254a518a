! The functions of densesi.h for Fortran. Each is a subroutine with the same arguments and a last one, ierr.
!
! Numeric outputs have an assumed rank, (..), since PETSC_NULL_INTEGER and PETSC_NULL_REAL are arrays in some versions
! of PETSc and scalars in others. PETSc knows them by their address alone, so writing to them does no harm.
#include <slepc/finclude/slepceps.h>
module densesi
  use slepceps
  use densesi_c
  implicit none

  character(*), parameter :: EPSDENSESI = 'densesi', STDENSESI = 'densesi', MATSOLVERDENSESI = 'densesi'

  PetscEnum, parameter :: DENSESI_BACKEND_AUTO = 0, DENSESI_BACKEND_LAPACK = 1, DENSESI_BACKEND_SCALAPACK = 2, &
                          DENSESI_BACKEND_MUMPS = 3
  character(*), parameter :: DenseSIBackends(0:3) = [character(9) :: 'auto', 'lapack', 'scalapack', 'mumps']

  abstract interface
    subroutine DenseSIStageMonitor(stage)
      character(*), intent(in) :: stage
    end subroutine
  end interface

  private :: of_nothing, of_object, set_real, set_enum, get_one, get_two, get_three, get_one_at, get_two_at, set_monitor
  private :: c_index, text_at, relay_stage

contains

  subroutine DenseSIRegister(ierr)
    PetscErrorCode, intent(out) :: ierr
    procedure(of_nothing), bind(C, name='DenseSIRegister') :: in_c
    ierr = in_c()
  end subroutine

  subroutine EPSDenseSISetShift(eps, shift, ierr)
    EPS, intent(in) :: eps
    PetscReal, intent(in) :: shift
    PetscErrorCode, intent(out) :: ierr
    procedure(set_real), bind(C, name='EPSDenseSISetShift') :: in_c
    ierr = in_c(eps%v, shift)
  end subroutine

  subroutine EPSDenseSIGetShift(eps, pinned, shift, ierr)
    EPS, intent(in) :: eps
    PetscBool, target :: pinned
    PetscReal, target :: shift(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_two), bind(C, name='EPSDenseSIGetShift') :: in_c
    ierr = in_c(eps%v, c_loc(pinned), c_loc(shift))
  end subroutine

  subroutine EPSDenseSISetScaledShift(eps, scaled_shift, ierr)
    EPS, intent(in) :: eps
    PetscReal, intent(in) :: scaled_shift
    PetscErrorCode, intent(out) :: ierr
    procedure(set_real), bind(C, name='EPSDenseSISetScaledShift') :: in_c
    ierr = in_c(eps%v, scaled_shift)
  end subroutine

  subroutine EPSDenseSIGetScaledShift(eps, pinned, scaled_shift, ierr)
    EPS, intent(in) :: eps
    PetscBool, target :: pinned
    PetscReal, target :: scaled_shift(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_two), bind(C, name='EPSDenseSIGetScaledShift') :: in_c
    ierr = in_c(eps%v, c_loc(pinned), c_loc(scaled_shift))
  end subroutine

  subroutine EPSDenseSIUnpinShift(eps, ierr)
    EPS, intent(in) :: eps
    PetscErrorCode, intent(out) :: ierr
    procedure(of_object), bind(C, name='EPSDenseSIUnpinShift') :: in_c
    ierr = in_c(eps%v)
  end subroutine

  subroutine EPSDenseSISetGrowthMax(eps, growth_max, ierr)
    EPS, intent(in) :: eps
    PetscReal, intent(in) :: growth_max
    PetscErrorCode, intent(out) :: ierr
    procedure(set_real), bind(C, name='EPSDenseSISetGrowthMax') :: in_c
    ierr = in_c(eps%v, growth_max)
  end subroutine

  subroutine EPSDenseSIGetGrowthMax(eps, growth_max, ierr)
    EPS, intent(in) :: eps
    PetscReal, target :: growth_max(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetGrowthMax') :: in_c
    ierr = in_c(eps%v, c_loc(growth_max))
  end subroutine

  subroutine EPSDenseSISetRefine(eps, refine, ierr)
    EPS, intent(in) :: eps
    PetscBool, intent(in) :: refine
    PetscErrorCode, intent(out) :: ierr
    procedure(set_enum), bind(C, name='EPSDenseSISetRefine') :: in_c
    ierr = in_c(eps%v, merge(1_c_int, 0_c_int, refine))
  end subroutine

  subroutine EPSDenseSIGetRefine(eps, refine, ierr)
    EPS, intent(in) :: eps
    PetscBool, target :: refine
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetRefine') :: in_c
    ierr = in_c(eps%v, c_loc(refine))
  end subroutine

  subroutine EPSDenseSISetCheckCount(eps, check_count, ierr)
    EPS, intent(in) :: eps
    PetscBool, intent(in) :: check_count
    PetscErrorCode, intent(out) :: ierr
    procedure(set_enum), bind(C, name='EPSDenseSISetCheckCount') :: in_c
    ierr = in_c(eps%v, merge(1_c_int, 0_c_int, check_count))
  end subroutine

  subroutine EPSDenseSIGetCheckCount(eps, check_count, ierr)
    EPS, intent(in) :: eps
    PetscBool, target :: check_count
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetCheckCount') :: in_c
    ierr = in_c(eps%v, c_loc(check_count))
  end subroutine

  subroutine EPSDenseSISetRankTol(eps, rank_tol, ierr)
    EPS, intent(in) :: eps
    PetscReal, intent(in) :: rank_tol
    PetscErrorCode, intent(out) :: ierr
    procedure(set_real), bind(C, name='EPSDenseSISetRankTol') :: in_c
    ierr = in_c(eps%v, rank_tol)
  end subroutine

  subroutine EPSDenseSIGetRankTol(eps, rank_tol, ierr)
    EPS, intent(in) :: eps
    PetscReal, target :: rank_tol(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetRankTol') :: in_c
    ierr = in_c(eps%v, c_loc(rank_tol))
  end subroutine

  subroutine EPSDenseSISetOverlapTol(eps, overlap_tol, ierr)
    EPS, intent(in) :: eps
    PetscReal, intent(in) :: overlap_tol
    PetscErrorCode, intent(out) :: ierr
    procedure(set_real), bind(C, name='EPSDenseSISetOverlapTol') :: in_c
    ierr = in_c(eps%v, overlap_tol)
  end subroutine

  subroutine EPSDenseSIGetOverlapTol(eps, overlap_tol, ierr)
    EPS, intent(in) :: eps
    PetscReal, target :: overlap_tol(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetOverlapTol') :: in_c
    ierr = in_c(eps%v, c_loc(overlap_tol))
  end subroutine

  subroutine EPSDenseSISetInputError(eps, input_error, ierr)
    EPS, intent(in) :: eps
    PetscReal, intent(in) :: input_error
    PetscErrorCode, intent(out) :: ierr
    procedure(set_real), bind(C, name='EPSDenseSISetInputError') :: in_c
    ierr = in_c(eps%v, input_error)
  end subroutine

  subroutine EPSDenseSIGetInputError(eps, input_error, ierr)
    EPS, intent(in) :: eps
    PetscReal, target :: input_error(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetInputError') :: in_c
    ierr = in_c(eps%v, c_loc(input_error))
  end subroutine

  subroutine EPSDenseSISetBackend(eps, backend, ierr)
    EPS, intent(in) :: eps
    PetscEnum, intent(in) :: backend
    PetscErrorCode, intent(out) :: ierr
    procedure(set_enum), bind(C, name='EPSDenseSISetBackend') :: in_c
    ierr = in_c(eps%v, backend)
  end subroutine

  subroutine EPSDenseSIGetBackend(eps, backend, ierr)
    EPS, intent(in) :: eps
    PetscEnum, target :: backend
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetBackend') :: in_c
    ierr = in_c(eps%v, c_loc(backend))
  end subroutine

  subroutine STDenseSISetBackend(st, backend, ierr)
    ST, intent(in) :: st
    PetscEnum, intent(in) :: backend
    PetscErrorCode, intent(out) :: ierr
    procedure(set_enum), bind(C, name='STDenseSISetBackend') :: in_c
    ierr = in_c(st%v, backend)
  end subroutine

  subroutine STDenseSIGetBackend(st, backend, ierr)
    ST, intent(in) :: st
    PetscEnum, target :: backend
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='STDenseSIGetBackend') :: in_c
    ierr = in_c(st%v, c_loc(backend))
  end subroutine

  subroutine EPSDenseSISetStageMonitor(eps, monitor, ierr)
    EPS, intent(in) :: eps
    procedure(DenseSIStageMonitor) :: monitor
    PetscErrorCode, intent(out) :: ierr
    procedure(set_monitor), bind(C, name='EPSDenseSISetStageMonitor') :: in_c
    ierr = in_c(eps%v, c_funloc(relay_stage), c_funloc(monitor))
  end subroutine

  subroutine EPSDenseSIGetShiftUsed(eps, shift, scaled_shift, ierr)
    EPS, intent(in) :: eps
    PetscReal, target :: shift(..), scaled_shift(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_two), bind(C, name='EPSDenseSIGetShiftUsed') :: in_c
    ierr = in_c(eps%v, c_loc(shift), c_loc(scaled_shift))
  end subroutine

  subroutine EPSDenseSIGetGrowth(eps, growth, ierr)
    EPS, intent(in) :: eps
    PetscReal, target :: growth(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetGrowth') :: in_c
    ierr = in_c(eps%v, c_loc(growth))
  end subroutine

  subroutine EPSDenseSIGetRank(eps, rank, discarded, ierr)
    EPS, intent(in) :: eps
    PetscInt, target :: rank(..)
    PetscReal, target :: discarded(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_two), bind(C, name='EPSDenseSIGetRank') :: in_c
    ierr = in_c(eps%v, c_loc(rank), c_loc(discarded))
  end subroutine

  subroutine EPSDenseSIGetBackendUsed(eps, backend, ierr)
    EPS, intent(in) :: eps
    PetscEnum, target :: backend
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetBackendUsed') :: in_c
    ierr = in_c(eps%v, c_loc(backend))
  end subroutine

  subroutine EPSDenseSIGetCounts(eps, finite, infinite, common_null, ierr)
    EPS, intent(in) :: eps
    PetscInt, target :: finite(..), infinite(..), common_null(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_three), bind(C, name='EPSDenseSIGetCounts') :: in_c
    ierr = in_c(eps%v, c_loc(finite), c_loc(infinite), c_loc(common_null))
  end subroutine

  subroutine EPSDenseSIGetValueError(eps, i, error, ierr)
    EPS, intent(in) :: eps
    PetscInt, intent(in) :: i
    PetscReal, target :: error(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one_at), bind(C, name='EPSDenseSIGetValueError') :: in_c
    ierr = in_c(eps%v, i, c_loc(error))
  end subroutine

  subroutine EPSDenseSIGetDetermined(eps, i, determined, ierr)
    EPS, intent(in) :: eps
    PetscInt, intent(in) :: i
    PetscBool, target :: determined
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one_at), bind(C, name='EPSDenseSIGetDetermined') :: in_c
    ierr = in_c(eps%v, i, c_loc(determined))
  end subroutine

  subroutine EPSDenseSIGetProjection(eps, count, level, ierr)
    EPS, intent(in) :: eps
    PetscInt, target :: count(..)
    PetscReal, target :: level(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_two), bind(C, name='EPSDenseSIGetProjection') :: in_c
    ierr = in_c(eps%v, c_loc(count), c_loc(level))
  end subroutine

  subroutine EPSDenseSICompare(eps, viewer, ierr)
    EPS, intent(in) :: eps
    PetscViewer, intent(in) :: viewer
    PetscErrorCode, intent(out) :: ierr
    procedure(of_two_objects), bind(C, name='EPSDenseSICompare') :: in_c
    ! Fortran's predefined viewers are small numbers, and not addresses.
    ierr = in_c(eps%v, merge(viewer%v, 0_c_intptr_t, viewer%v > 100))
  end subroutine

  subroutine EPSDenseSIGetAlphaBeta(eps, i, alpha, beta, ierr)
    EPS, intent(in) :: eps
    PetscInt, intent(in) :: i
    PetscReal, target :: alpha(..), beta(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_two_at), bind(C, name='EPSDenseSIGetAlphaBeta') :: in_c
    ierr = in_c(eps%v, i, c_loc(alpha), c_loc(beta))
  end subroutine

  subroutine EPSDenseSIGetNumInfiniteEigenvectors(eps, count, ierr)
    EPS, intent(in) :: eps
    PetscInt, target :: count(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetNumInfiniteEigenvectors') :: in_c
    ierr = in_c(eps%v, c_loc(count))
  end subroutine

  subroutine EPSDenseSIGetInfiniteEigenvector(eps, i, v, ierr)
    EPS, intent(in) :: eps
    PetscInt, intent(in) :: i
    Vec, intent(in) :: v
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one_at), bind(C, name='EPSDenseSIGetInfiniteEigenvector') :: in_c
    ierr = in_c(eps%v, i, transfer(v%v, c_null_ptr))
  end subroutine

  subroutine EPSDenseSIGetTurn(eps, description, ierr)
    EPS, intent(in) :: eps
    character(*), intent(out) :: description
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetTurn') :: in_c
    type(c_ptr), target :: address
    ierr = in_c(eps%v, c_loc(address))
    if (ierr == 0) description = text_at(address)
  end subroutine

  subroutine EPSDenseSIGetCountCheck(eps, confirmed, description, ierr)
    EPS, intent(in) :: eps
    PetscBool, target :: confirmed
    character(*), intent(out) :: description
    PetscErrorCode, intent(out) :: ierr
    procedure(get_two), bind(C, name='EPSDenseSIGetCountCheck') :: in_c
    type(c_ptr), target :: address
    ierr = in_c(eps%v, c_loc(confirmed), c_loc(address))
    if (ierr == 0) description = text_at(address)
  end subroutine

  subroutine EPSDenseSIGetBlamedMatrix(eps, matrix, ierr)
    EPS, intent(in) :: eps
    PetscInt, target :: matrix(..)
    PetscErrorCode, intent(out) :: ierr
    procedure(get_one), bind(C, name='EPSDenseSIGetBlamedMatrix') :: in_c
    ierr = in_c(eps%v, c_loc(matrix))
  end subroutine

  ! The C monitor, whose context is the user's subroutine.
  subroutine relay_stage(stage, context) bind(C, name='')
    type(c_ptr), value :: stage
    type(c_funptr), value :: context
    procedure(DenseSIStageMonitor), pointer :: monitor
    call c_f_procpointer(context, monitor)
    call monitor(text_at(stage))
  end subroutine
end module
