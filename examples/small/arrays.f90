! Three masses hang in a row of springs, and the middle one is zero. LAPACK's dsygvd refuses this B.
!
!   gfortran $(pkg-config --variable includedir densesi-core)/densesi_core.f90 arrays.f90 $(pkg-config --libs densesi-core)
program arrays
  use densesi_core
  implicit none
  double precision :: a(3, 3) = reshape([2, -1, 0, -1, 2, -1, 0, -1, 2], [3, 3])
  double precision :: b(3, 3) = reshape([1, 0, 0, 0, 0, 0, 0, 0, 1], [3, 3])
  double precision, allocatable :: w(:), v(:, :)
  type(densesi_result) :: result

  call densesi_solve(a, b, w, result, v)
  if (result%status /= DENSESI_SUCCESS) then
    print '(a)', densesi_message(result)
    error stop
  end if
  print '(f8.6)', w
  print '(i0, " finite, ", i0, " infinite")', result%finite, result%infinite
end program
