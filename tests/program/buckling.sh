#!/usr/bin/env bash
# An unmodified program finds the buckling loads of the closed form under both solvers.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

# holds_loads EXPRESSION: three loads, of which load k is within the error of 400 linear elements from the expression
holds_loads() {
  awk "function cosh(x) { return (exp(x) + exp(-x)) / 2 }
       function asin(x) { return atan2(x, sqrt(1 - x * x)) }
       function euler(k) { return (k - 0.5) * atan2(0, -1) }
       function root(k,  x, step) {  # of cos x cosh x = -1
         for (x = euler(k); step < 50; ++step) x = euler(k) - (-1) ^ k * asin(1 / cosh(x))
         return x
       }
       { k = NR; good += (\$1 / ($1) - 1) ^ 2 < 1e-8 }
       END { exit good != 3 }" out || fail "the loads are not $1"
}

for solver in krylovschur densesi; do
  run "$build/example-buckling" -dll_append "$build/libdensesi.so" -eps_type $solver
  holds_loads 'euler(k) ^ 2'
  run "$build/example-buckling" -dll_append "$build/libdensesi.so" -eps_type $solver -tension
  holds_loads '-(-1) ^ k * root(k) ^ 2'
done

# Unit springs under loads of either sign have the factors 1 / load. Far more lie just below 0 than are wanted above it.
awk 'BEGIN { for (i = 1; i <= 60; ++i) print i, i, "1.0" }' > K.txt
awk 'BEGIN { for (i = 1; i <= 60; ++i) print i, i, (i <= 56 ? -i : 2 ^ (56 - i)) }' > G.txt
run "$build/densesi-solve" -f1 K.txt -f2 G.txt -eps_nev 1
holds '^ +0 +-1 '
holds '^note: .* -above 0 .* -eps_target 0' err
run "$build/densesi-solve" -f1 K.txt -f2 G.txt -eps_nev 3 -above 0 -csv factors.csv
awk -F, 'NR > 1 && ($2 - 2 ^ (NR - 1)) ^ 2 < 1e-24 { ++good } END { exit good != 3 || NR != 4 }' factors.csv || fail "wrong factors above 0"
