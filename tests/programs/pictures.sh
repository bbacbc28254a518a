#!/usr/bin/env bash
# The plots.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

write_chain
run "$build/densesi-solve" -compare -plot "it's a plot.svg"
holds 'Krylov-Schur, densesi ST' "it's a plot.svg"
holds 'lapack: failed' "it's a plot.svg"
run "$build/densesi-solve" -plot errors.PNG
[[ $(head -c 4 errors.PNG | tail -c 3) == PNG ]] || fail "errors.PNG is no PNG"
refused 'must end in .png, .svg or .pdf' "$build/densesi-solve" -plot errors.jpg

run "$build/densesi-figures" -f1 K.mtx -f2 M.mtx -sample 4 -plot figures.svg
holds '^densesi, default options: 41 eigenvalues, 0 negative'
holds 'The standard method' figures.svg
holds 'best possible' figures.svg
