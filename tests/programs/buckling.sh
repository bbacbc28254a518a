#!/usr/bin/env bash
# An unmodified program finds the buckling loads of the closed form under both solvers.
# shellcheck source=tests/programs/common.sh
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
