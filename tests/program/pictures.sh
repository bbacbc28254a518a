#!/usr/bin/env bash
# The plots.
# shellcheck source=tests/program/common.sh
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

# The commands of the worked page run as printed, and give the figures that it shows.
page=$project/docs/modal.md
ln -s "$build" build
ln -s "$project/examples" examples
awk '/^```/ { code = $0 == "```sh"; next } code' "$page" > page.sh
run bash -euo pipefail page.sh
[[ $(head -c 4 modal.png | tail -c 3) == PNG ]] || fail "the page draws no picture"
awk -F, 'NR > 1 { printf "| %d | %.2f | %.0f | %.0f | %.3f | %.3f |\n", $1, $2, $3, $4, $5, $6 }' modes.csv > table
diff table <(grep '^| [0-9] |' "$page") || fail "the page shows other modes"
holds "factors are $(awk -F, 'NR > 1 { printf "%.2f%s", $2, NR == 2 ? ", " : NR == 3 ? " and " : "" }' factors.csv)\." "$page"
holds "carries $(awk -F, 'NR == 2 { printf "%.1f", 100 * $2 }' tipping.csv)% of the moment" "$page"
holds 'NumberOfPoints="17" NumberOfCells="18"' modes.vtu
awk -F, 'NR > 1 { printf "| %d | %.2f | %.0f | %.0f | %.3f | %.3f |\n", $1, $2, $3, $4, $5, $6 }' iterated.csv | diff table - ||
  fail "Krylov-Schur gives other modes"
holds '^106,1,0\.9996' shapes.csv
[[ $(awk -F, 'FNR > 1 { printf "%g ", $2 }' with_one.csv with_zero.csv) == '1 100 100 ' ]] || fail "wrong eigenvalues of the support"
