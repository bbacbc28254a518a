#!/usr/bin/env bash
# Loaded into a program of another SLEPc, the plugin says so.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

if LD_PRELOAD=$build/libother-version.so "$build/example-c" -dll_append "$build/libdensesi.so" > out 2> err; then
  fail "the plugin was loaded"
fi
holds 'This densesi was built for SLEPc 3\.[0-9]+ .*, but the program uses SLEPc 3\.7 ' err
