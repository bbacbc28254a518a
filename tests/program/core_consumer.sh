#!/usr/bin/env bash
# From an installation that has been moved, programs in C and Fortran use the core, and nothing of PETSc or MPI.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

run cmake --install "$build" --prefix "$PWD/installed"
mv installed moved
cp "$project"/examples/small/arrays.{c,f90} "$project/tests/core/module_test.f90" .
PKG_CONFIG_PATH=$(dirname "$(find "$PWD/moved" -name densesi-core.pc)")
export PKG_CONFIG_PATH

check_example() {
  run "$1"
  [[ $(xargs < out) == '1.000000 2.000000 2 finite, 1 infinite' ]] || fail "$1 has the wrong answer"
  run ldd "$1"
  holds moved/.*libdensesi_core
  ! grep -E 'lib(petsc|slepc|mpi)' out || fail "$1 needs more than BLAS and LAPACK"
}

read -ra flags < <(pkg-config --cflags --libs densesi-core)
run cc -std=c99 -pedantic -Wall -Wextra -Werror arrays.c -o in-c "${flags[@]}"
check_example ./in-c
run gfortran -std=f2008 -Wall -Werror "$(pkg-config --variable includedir densesi-core)/densesi_core.f90" arrays.f90 \
  -o in-fortran "${flags[@]}"
check_example ./in-fortran
rm densesi_core.mod

cat > CMakeLists.txt << 'END'
cmake_minimum_required(VERSION 3.22)
project(user LANGUAGES C Fortran)
find_package(densesi 1.1 REQUIRED)
find_package(densesi-core 1.1 REQUIRED)
add_executable(by-cmake arrays.c)
target_link_libraries(by-cmake PRIVATE densesi::core)
foreach(program arrays module_test)
  add_executable(${program} ${program}.f90)
  target_link_libraries(${program} PRIVATE densesi::core_fortran)
endforeach()
END
run cmake -S . -B . -DCMAKE_PREFIX_PATH="$PWD/moved" -DCMAKE_Fortran_FLAGS=-fcheck=all
run cmake --build .
check_example ./by-cmake
check_example ./arrays
run ./module_test
