#!/usr/bin/env bash
# Loaded into a program of another SLEPc, the plugin says so.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

if LD_PRELOAD=$build/libother-version.so "$build/example-c" -dll_append "$build/libdensesi.so" > out 2> err; then
  fail "the plugin was loaded"
fi
holds 'This densesi was built for SLEPc 3\.[0-9]+ .*, but the program uses SLEPc 3\.7 ' err

# Python keeps its PETSc to itself, so the plugin brings a second one. Debian has the other scalar type beside this one.
other_type() { sed 's/-real$/-other/; s/-complex$/-real/; s/-other$/-complex/' <<< "$1"; }
other_petsc=$(other_type "$PETSC_DIR") other_slepc=$(other_type "$SLEPC_DIR")
if [[ $other_slepc != "$SLEPC_DIR" && -d $other_slepc/lib/python3/dist-packages/slepc4py ]]; then
  if PETSC_DIR=$other_petsc SLEPC_DIR=$other_slepc PETSC_OPTIONS="-dll_append $build/libdensesi.so" \
    /usr/bin/python3 -c 'from slepc4py import SLEPc' > out 2> err; then
    fail "the plugin was loaded into Python"
  fi
  holds 'This densesi was built for SLEPc 3\.[0-9]+ .*, but the program uses .*libpetsc' err
fi
