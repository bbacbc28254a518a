#!/usr/bin/env bash
# The commands of "Direct or Lanczos?" run as printed, on smaller pencils.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

ln -s "$build" build
awk '/^```/ { code = $0 == "```sh"; next } code' "$project/docs/direct-or-lanczos.md" > page.sh
SIDE=14 run bash -euo pipefail page.sh
for picture in crossover-dense crossover-sparse shifts; do
  [[ $(head -c 4 $picture.png | tail -c 3) == PNG ]] || fail "the page does not draw $picture.png"
done
holds '^"Krylov-Schur, densesi ST",3,0,3,0,0,' peers.csv
[[ $(grep -c '^The crossover ' out) == 2 ]] || fail "not every sweep names its crossover"
holds '^Krylov-Schur, PETSc +64 +0 +0 '
holds '^The growth is '

solve=$build/densesi-solve
run "$solve" -f1 grid_A.mtx -compare -eps_type lanczos -eps_target 3.1 -eps_nev 4 -eps_densesi_shift 3 -plot inside.svg
holds '^Lanczos, densesi ST +4 '
holds 'shift 3.1' inside.svg
refused 'whole numbers from 1 up' "$solve" -f1 grid_A.mtx -sweep_nev 2,0.5
refused 'takes numbers with commas' "$solve" -f1 grid_A.mtx -sweep_scaled_shift 2,x
refused 'speaks of one solve' "$solve" -f1 grid_A.mtx -sweep_nev 2 -csv pairs.csv
refused 'named twice' "$solve" -f1 grid_A.mtx -compare -eps_densesi_compare_csv grid_A.mtx
