#!/usr/bin/env bash
# LAPACK's own test programs pass with the installed drop-in library preloaded. The argument is their folder.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

run cmake --install "$build" --prefix "$PWD/installed"
library=$(find "$PWD/installed" -name libdensesi_lapack.so)
run nm --dynamic --defined-only --format=just-symbols "$library"
[[ $(sort out) == $(printf '%s\n' {dsygv,zhegv}{,d,x}_ LAPACKE_{dsygv,zhegv}{,d,x}{,_work} | sort) ]] || fail "other exports"

for letter in d z; do
  for shortcut in 0 1; do
    LD_PRELOAD=$library DENSESI_LAPACK_SHORTCUT=$shortcut DENSESI_LAPACK_VERBOSE=1 run "$1/xeigtst$letter" < "$1/${letter}sg.in"
    holds 'passed the threshold'
    ! grep -i fail out || fail "a test of LAPACK's failed"
    holds 'goes to LAPACK: ITYPE is not 1' err
    [[ $shortcut == 1 ]] && who='goes to LAPACK: it is small' || who='was solved by densesi'
    for ending in '' d x; do holds "^densesi: ...gv$ending of order 10 $who" err; done
  done
  LD_PRELOAD=$library run "$1/xeigtst$letter" < "$1/${letter}sg.in"
  [[ ! -s err ]] || fail "the library spoke unasked"
done
