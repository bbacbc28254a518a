! The Fortran module densesi_core, whose types must have the layout of those in densesi_core.h.
program module_test
  use densesi_core
  implicit none
  complex(kind(1d0)), parameter :: i = (0, 1)
  complex(kind(1d0)) :: a(3, 3) = 0, b(3, 3) = 0
  complex(kind(1d0)), allocatable :: v(:, :)
  double precision, allocatable :: w(:), errors(:)
  type(densesi_result) :: result
  type(densesi_options) :: options

  a(1, :) = [2 + 0*i, i, 0*i]
  a(2, 2:) = [2 + 0*i, i]
  a(3, 3) = 2
  b(1, 1) = 1
  b(3, 3) = 1
  call densesi_solve(a, b, w, result, v, triangle='U', value_errors=errors)
  if (result%status /= DENSESI_SUCCESS .or. size(w) /= 2 .or. any(shape(v) /= [3, 2])) error stop 'all pairs'
  if (any(abs(w - [1, 2]) > errors) .or. any(errors > 1d-12)) error stop 'their values'
  if (abs(sum(a(1, :)*v(:, 2)) - 2*v(1, 2)) > 1d-14) error stop 'their vectors'
  if (result%infinite /= 1 .or. result%rank /= 2 .or. result%growth < 0.1) error stop 'the report'

  call densesi_solve(a, b, w, result, triangle='U', options=densesi_options(range=DENSESI_BY_INDEX, first=2, last=2))
  if (size(w) /= 1 .or. abs(w(1) - 2) > 1d-14) error stop 'indices count from 1'
  call densesi_solve(real(b), w=w, result=result, options=densesi_options(range=DENSESI_BY_VALUE, lower=0.5, upper=2))
  if (size(w) /= 2) error stop 'a standard problem'

  options%prepared = densesi_prepare()
  call densesi_solve(a, b, w, result, triangle='U', options=options)
  call densesi_free_prepared(options%prepared)
  if (size(w) /= 2) error stop 'a prepared B'

  call densesi_solve(a, b, w, result, v)
  if (result%status /= DENSESI_REFUSED .or. size(v) /= 0) error stop 'half a matrix'
  if (index(densesi_message(result), 'A is not Hermitian') /= 1) error stop 'its message'
  call densesi_solve(a, b(:2, :2), w, result)
  if (densesi_message(result) /= 'a and b must be square, and of one order') error stop 'two orders'
end program
