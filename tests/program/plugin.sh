#!/usr/bin/env bash
# A program that knows nothing of densesi changes solver by options alone.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

options=(-dll_append "$build/libdensesi.so" -st_type sinvert -eps_target 0 -eps_nev 3)
run "$@" "${options[@]}" -eps_type krylovschur
holds_chain
run "$@" "${options[@]}" -eps_type densesi
holds_chain
run "$@" "${options[@]}" -eps_type krylovschur -st_type densesi
holds_chain
run "$@" "${options[@]}" -eps_type densesi -fp_trap
holds_chain
run "$@" "${options[@]}" -eps_type densesi -eps_monitor
holds 'EPS nconv=0 .* 0\.0111692'

PETSC_OPTIONS="${options[*]} -eps_type densesi -eps_view" run "$@"
holds 'rank of B: 20 of 41'
run "$@" "${options[@]}" -eps_type densesi -help
holds '-eps_densesi_growth_max'
