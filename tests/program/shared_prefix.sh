#!/usr/bin/env bash
# A complex and a real installation work in one prefix, whichever came first. The arguments are the folder of the real
# build and the Python.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"
real=$1 python=$2 complex_dirs=(PETSC_DIR="$PETSC_DIR" SLEPC_DIR="$SLEPC_DIR")
unset PETSC_DIR SLEPC_DIR

# check_plugin BUILD PROGRAM: a program of that build solves with the library that the installed program names.
check_plugin() {
  LD_LIBRARY_PATH=$prefix/lib run "$prefix/bin/$2" -print_dll_append
  PETSC_OPTIONS=$(< out) run "$1/example-c" -eps_type densesi -eps_smallest_real -eps_nev 3
  holds_chain
}

# check_python SCALAR [VARIABLE=VALUE...]
check_python() {
  run env PYTHONPATH="$prefix/lib/python3/dist-packages" PETSC_OPTIONS=-eigh_eps_view "${@:2}" "$python" -c \
    'import densesi; densesi.eigh([[2]]); from petsc4py import PETSc; print(PETSc.ScalarType)'
  holds 'type: densesi' && holds "numpy.$1"
}

for order in real-first complex-first; do
  prefix=$PWD/$order
  [[ $order == real-first ]] && builds=("$real" "$build") || builds=("$build" "$real")
  for each in "${builds[@]}"; do run cmake --install "$each" --prefix "$prefix"; done
  check_plugin "$real" densesi-solve
  check_plugin "$build" densesi-solve-complex
  check_python float64
  check_python complex128 "${complex_dirs[@]}"
done
run diff --recursive --no-dereference --exclude __pycache__ real-first complex-first

cat > CMakeLists.txt << 'END'
cmake_minimum_required(VERSION 3.21)
project(both LANGUAGES CXX)
find_package(densesi-complex 1.1 REQUIRED)
add_executable(linked ${SOURCE})
target_link_libraries(linked PRIVATE densesi::densesi)
END
run cmake -S . -B . -DCMAKE_PREFIX_PATH="$prefix" -DSOURCE="$project/examples/small/linked.cpp"
run cmake --build .
LD_LIBRARY_PATH=$prefix/lib run ./linked
holds '^1 finite'
