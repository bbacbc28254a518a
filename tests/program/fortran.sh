#!/usr/bin/env bash
# The Fortran module, from an installation that has been moved.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

# The test program calls every function of densesi.h.
while read -r function; do
  holds "\\b$function\\(" "$project/tests/bindings/module_test.F90"
done < <(sed -nE 's/^DENSESI_EXTERN PetscErrorCode (\w+)\(.*/\1/p' "$project/include/densesi.h")

run cmake --install "$build" --prefix "$PWD/installed"
mv installed moved
cp "$project"/tests/bindings/{CMakeLists.txt,module_test.F90} .
awk '/^```/ { inside = /fortran/; next } inside' "$project/docs/fortran.md" > manual.F90
printf '%s\n' 'add_executable(manual manual.F90)' 'target_link_libraries(manual PRIVATE densesi::densesi)' >> CMakeLists.txt
run cmake -S . -B . -DCMAKE_PREFIX_PATH="$PWD/moved"
run cmake --build .
run ./module_test
holds '^passed$'
run ./manual
holds '^1 finite \(2.0000\), 1 infinite$'

run pkg-config --cflags --libs "$(find "$PWD/moved" -name densesi.pc)"
read -ra flags < out
run "$(sed -n 's/^CMAKE_Fortran_COMPILER:[A-Z]*=//p' CMakeCache.txt)" -ffree-line-length-none manual.F90 "${flags[@]}"
run ./a.out
holds '^1 finite \(2.0000\), 1 infinite$'
