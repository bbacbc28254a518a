#!/usr/bin/env bash
# The benchmark runs and prints its tables. No time is judged.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

write_chain
run "$build/densesi-benchmark" -n 40 -rounds 1 -f1 K.mtx -f2 M.mtx
holds '^  (dsy|zhe)gvd +[0-9.]+ +[0-9.]+ +40 +[0-9.]+e-1[4-7] '
holds '^  (dsy|zhe)gvx +[0-9.]+ +[0-9.]+ +2 +[0-9.]+e-1[4-7] '
holds '^  densesi +[0-9.]+ +1.000 +20 +[0-9.]+e-1[5-7] '
holds '^  densesi +[0-9.]+ +1.000 +36 +[0-9.]+e-1[5-7] .* [0-9]+%$'
holds 'DenseSITridiag .* of the gemm rate'
run "$build/densesi-benchmark" -cases indefinite_subset -n 60 -rounds 1 -peers 0
holds '^  densesi +[0-9.]+ +1.000 +3 +[0-9.]+e-1[4-7] '
refused "no case 'speedy'" "$build/densesi-benchmark" -cases speedy
