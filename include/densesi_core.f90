! densesi on Fortran arrays: A v = lambda B v for symmetric or Hermitian A and B, where B may be singular.
!
! Compile this file with your program, and link libdensesi_core. densesi_core.h explains the names, and docs/c.md is the
! manual.
module densesi_core
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: densesi_options, densesi_result, densesi_solve, densesi_message, densesi_prepare, densesi_free_prepared

  integer(c_int), parameter, public :: DENSESI_SUCCESS = 0, DENSESI_BAD_ARGUMENT = 1, DENSESI_OUT_OF_MEMORY = 2, &
                                       DENSESI_REFUSED = 3, DENSESI_INACCURATE = 4, DENSESI_INTERRUPTED = 5
  integer(c_int), parameter, public :: DENSESI_ALL = 0, DENSESI_BY_INDEX = 1, DENSESI_BY_VALUE = 2, DENSESI_INFINITE = 3, &
                                       DENSESI_NEAREST = 4
  integer(c_int), parameter, public :: DENSESI_FAILED = 0, DENSESI_SOUND = 1, DENSESI_UNDETERMINED = 2
  integer(c_int), parameter, public :: DENSESI_WARN_CUT = 1, DENSESI_WARN_SHORT = 2, DENSESI_WARN_UNDETERMINED = 4, &
                                       DENSESI_WARN_INDICES = 8

  ! Here first and last count from 1, as in LAPACK. A negative one counts from the end, so -1 is the largest.
  type, bind(c) :: densesi_options
    integer(c_size_t) :: size = 0
    integer(c_int) :: range = DENSESI_ALL, first = 1, last = -1
    real(c_double) :: lower = 0, upper = 0, input_error = 0, rank_tol = -1, overlap_tol = -1
    integer(c_int) :: a_by_rows = 0, b_by_rows = 0, allocate_vectors = 0
    type(c_ptr) :: value_errors = c_null_ptr, backward_errors = c_null_ptr, standings = c_null_ptr
    type(c_funptr) :: on_stage = c_null_funptr
    type(c_ptr) :: context = c_null_ptr, prepared = c_null_ptr
    real(c_double) :: target = 0
    integer(c_int) :: count = 1
  end type

  type, bind(c) :: densesi_result
    integer(c_size_t) :: size = 0
    integer(c_int) :: status = 0, warnings = 0, blamed = 0, count = 0, skipped = 0, finite = 0, infinite = 0, &
                      common_null = 0, rank = 0, projected = 0
    real(c_double) :: noise_level = 0, discarded = 0, shift = 0, scaled_shift = 0, growth = 0
    type(c_ptr) :: vectors = c_null_ptr, owner = c_null_ptr
    character(kind=c_char) :: message(1024) = c_null_char, turn(512) = c_null_char, count_check(256) = c_null_char
  end type

  abstract interface
    integer(c_int) function c_solver(triangle, n, a, lda, b, ldb, options, w, v, ldv, result) bind(c)
      import
      character(kind=c_char), value :: triangle
      integer(c_int), value :: n, lda, ldb, ldv
      type(c_ptr), value :: a, b, v
      type(densesi_options), intent(in) :: options
      real(c_double), intent(out) :: w(*)
      type(densesi_result), intent(inout) :: result
    end function
  end interface
  procedure(c_solver), bind(c, name='densesi_solve_real') :: c_solve_real
  procedure(c_solver), bind(c, name='densesi_solve_complex') :: c_solve_complex

  interface
    type(c_ptr) function densesi_prepare() bind(c)
      import
    end function

    subroutine densesi_free_prepared(prepared) bind(c)
      import
      type(c_ptr), value :: prepared
    end subroutine

    subroutine release(result) bind(c, name='densesi_release')
      import
      type(densesi_result), intent(inout) :: result
    end subroutine
  end interface

  ! call densesi_solve(a, b, w, result [, v] [, triangle] [, options] [, value_errors])
  !
  ! It allocates w, v and value_errors to the number of pairs found, which is 0 after a refusal. Unless triangle is 'L'
  ! or 'U', both triangles are read and must agree. Without b the problem is a standard one.
  interface densesi_solve
    module procedure solve_real, solve_complex
  end interface

contains

  subroutine solve_real(a, b, w, result, v, triangle, options, value_errors)
    real(c_double), intent(in), contiguous, target :: a(:, :)
    real(c_double), intent(in), contiguous, target, optional :: b(:, :)
    real(c_double), allocatable, intent(out) :: w(:)
    type(densesi_result), intent(out) :: result
    real(c_double), allocatable, intent(out), optional :: v(:, :), value_errors(:)
    character, intent(in), optional :: triangle
    type(densesi_options), intent(in), optional :: options
    real(c_double), pointer :: found(:, :)
    type(c_ptr) :: places(2)
    integer :: shapes(2, 2), lacking

    places = c_null_ptr
    shapes = spread(shape(a), 2, 2)
    if (size(a) > 0) places(1) = c_loc(a)
    if (present(b)) then
      shapes(:, 2) = shape(b)
      if (size(b) > 0) places(2) = c_loc(b)
    end if
    call solve_at(c_solve_real, places, shapes, w, result, present(v), triangle, options, value_errors)
    if (.not. present(v)) return
    allocate (v(size(a, 1), size(w)), stat=lacking)
    if (lacking /= 0) then
      call refuse(result, DENSESI_OUT_OF_MEMORY, 'There is no memory for v')
    else if (size(v) > 0) then
      call c_f_pointer(result%vectors, found, shape(v))
      v(:, :) = found
    end if
    call release(result)
  end subroutine

  subroutine solve_complex(a, b, w, result, v, triangle, options, value_errors)
    complex(c_double_complex), intent(in), contiguous, target :: a(:, :)
    complex(c_double_complex), intent(in), contiguous, target, optional :: b(:, :)
    real(c_double), allocatable, intent(out) :: w(:)
    type(densesi_result), intent(out) :: result
    complex(c_double_complex), allocatable, intent(out), optional :: v(:, :)
    character, intent(in), optional :: triangle
    type(densesi_options), intent(in), optional :: options
    real(c_double), allocatable, intent(out), optional :: value_errors(:)
    complex(c_double_complex), pointer :: found(:, :)
    type(c_ptr) :: places(2)
    integer :: shapes(2, 2), lacking

    places = c_null_ptr
    shapes = spread(shape(a), 2, 2)
    if (size(a) > 0) places(1) = c_loc(a)
    if (present(b)) then
      shapes(:, 2) = shape(b)
      if (size(b) > 0) places(2) = c_loc(b)
    end if
    call solve_at(c_solve_complex, places, shapes, w, result, present(v), triangle, options, value_errors)
    if (.not. present(v)) return
    allocate (v(size(a, 1), size(w)), stat=lacking)
    if (lacking /= 0) then
      call refuse(result, DENSESI_OUT_OF_MEMORY, 'There is no memory for v')
    else if (size(v) > 0) then
      call c_f_pointer(result%vectors, found, shape(v))
      v(:, :) = found
    end if
    call release(result)
  end subroutine

  ! Leaves any vectors in the result.
  subroutine solve_at(solver, places, shapes, w, result, with_vectors, triangle, options, value_errors)
    procedure(c_solver) :: solver
    type(c_ptr), intent(in) :: places(2)
    integer, intent(in) :: shapes(2, 2)
    real(c_double), allocatable, intent(out) :: w(:)
    type(densesi_result), intent(inout) :: result
    logical, intent(in) :: with_vectors
    character, intent(in), optional :: triangle
    type(densesi_options), intent(in), optional :: options
    real(c_double), allocatable, intent(out), optional :: value_errors(:)
    real(c_double), allocatable, target :: values(:), errors(:)
    type(densesi_options) :: asked
    character(kind=c_char) :: letter
    integer(c_int) :: n

    n = int(shapes(1, 1), c_int)
    allocate (values(max(n, 1_c_int)), errors(max(n, 1_c_int)))
    letter = 'B'
    if (present(triangle)) letter = triangle
    asked = densesi_options()
    if (present(options)) asked = options
    asked%size = c_sizeof(asked)
    asked%allocate_vectors = merge(1_c_int, 0_c_int, with_vectors)
    if (present(value_errors)) asked%value_errors = c_loc(errors)
    result%size = c_sizeof(result)
    if (any(shapes /= n)) then
      call refuse(result, DENSESI_BAD_ARGUMENT, 'a and b must be square, and of one order')
    else if (asked%range == DENSESI_BY_INDEX .and. (asked%first == 0 .or. asked%last == 0 .or. &
             max(asked%first, asked%last) > n .or. (asked%last > 0 .and. asked%first > asked%last))) then
      call refuse(result, DENSESI_BAD_ARGUMENT, 'options%first and last need 1 <= first <= last <= the order')
    else
      if (asked%first > 0) asked%first = asked%first - 1_c_int
      if (asked%last > 0) asked%last = asked%last - 1_c_int
      result%status = solver(letter, n, places(1), n, places(2), n, asked, values, c_null_ptr, n, result)
    end if
    w = values(:result%count)
    if (present(value_errors)) value_errors = errors(:result%count)
  end subroutine

  subroutine refuse(result, status, message)
    type(densesi_result), intent(inout) :: result
    integer(c_int), intent(in) :: status
    character(*), intent(in) :: message

    result%status = status
    result%message(:len(message) + 1) = transfer(message//c_null_char, result%message)
  end subroutine

  ! What went wrong, or a warning; empty if there is nothing to tell.
  function densesi_message(result) result(message)
    type(densesi_result), intent(in) :: result
    character(:), allocatable :: message
    integer :: i

    message = ''
    do i = 1, size(result%message)
      if (result%message(i) == c_null_char) exit
      message = message//result%message(i)
    end do
  end function

end module
