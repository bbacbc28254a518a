#!/usr/bin/env bash
# densesi-solve, as its users run it.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

solve=$build/densesi-solve
write_chain

# The beam's ten lowest frequencies lie within 0.2% of the analytic ones.
run "$solve"
awk '$1 ~ /^[0-9]$/ && $3 < 1e-14 && ($4 / $5 - 1) ^ 2 < 4e-6 { ++good } END { exit good != 10 }' out || fail beam

gzip -c K.mtx > K.gz
run "$solve" -f1 K.gz -f2 M.mtx -eps_all -csv pairs.csv -vectors modes.mtx -hz
holds '20 finite eigenvalues'
holds ' 0\.01682018$'
holds '^index,eigenvalue,backward_error$' pairs.csv
awk -F, 'NR > 1 && ($2 - 1 + cos(($1 + 1) * atan2(0, -1) / 21)) ^ 2 < 1e-28 && $3 < 1e-14 { ++good }
         END { exit good != 20 }' pairs.csv || fail pairs.csv
holds '^41 20$' modes.mtx
# At the masses the first mode is sin(j pi / 42) / sqrt(10.5), but for its phase.
awk 'NR > 2 && NR <= 43 && NR % 2 == 0 && ($1 ^ 2 + $2 ^ 2 - sin((NR - 2) * atan2(0, -1) / 42) ^ 2 / 10.5) ^ 2 < 1e-24 { ++good }
     END { exit good != 20 }' modes.mtx || fail modes.mtx

run "$solve" -f1 K.mtx -f2 M.mtx -eps_nev 2 -vectors modes.bin
[[ $(od -An -tx1 -N8 modes.bin | tr -d ' \n') =~ 00127b4e ]] || fail "modes.bin does not start with a Vec"

run "$solve" -f1 K.mtx -f2 M.mtx -eps_nev 4 -compare
holds '^Krylov-Schur, densesi ST +4 .* ([0-9.]+e-1[0-9]|0.0e.00)$'
holds '^Krylov-Schur, MUMPS +(4 .* ([0-9.]+e-1[0-9]|0.0e.00)$|failed: .*mumps)'
holds '^lapack +failed: .*definite B'

# A list of masses does not say how many massless unknowns follow the last.
tail -n +3 M.mtx > M.txt
run "$solve" -f1 K.mtx -f2 M.txt -eps_all
holds '20 finite eigenvalues'
holds 'M.txt: the last index is 40' err

run "$solve" -help
(($(wc -l < out) <= 24 && $(wc -L < out) <= 80)) || fail "the help does not fit a screen"
run "$solve" -help_slepc
holds '-eps_densesi_shift'

head -n 30 K.mtx > short.mtx
head -c 60 K.gz > short.gz
sed 's/symmetric/general/' K.mtx > half.mtx
printf '%%%%MatrixMarket matrix array real general\n1 1\n5\n' > one.mtx
refused 'short.mtx:30: the file is cut short after 28 of its 81 entries' "$solve" -f1 short.mtx
refused 'short.gz: the gzip data is cut short' "$solve" -f1 short.gz
refused 'absent.mtx: cannot open' "$solve" -f1 absent.mtx
refused 'one.mtx: the matrix has order 1, but .* 41' "$solve" -f1 K.mtx -f2 one.mtx
refused 'half.mtx: A is not .* Only its lower triangle' "$solve" -f1 half.mtx -f2 M.mtx
refused 'too near an eigenvalue' "$solve" -f1 one.mtx -eps_densesi_shift 5
refused 'K.mtx: the file is named twice' "$solve" -f1 K.mtx -csv ./K.mtx
refused 'cannot write' "$solve" -csv absent/pairs.csv
refused 'belongs to no option' "$solve" K.mtx M.mtx
refused 'there is no -f1' "$solve" -f2 M.mtx
