#!/usr/bin/env bash
# The examples that link the library.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

run "$build/example-cpp" -log_view
holds '^1 finite \(5.00000000\), 2 infinite$'
holds '^DenseSIFactorB +1 '

# On a grid of side 3 the second eigenvalue is 1: its mode is -1, 0, 1 along each row, and rests at the centre.
run "$build/example-steklov" -side 3
holds '^Order 9: 8 pairs'
holds '^ +1.00000000$'
