#!/usr/bin/env bash
# densesi-solve, as its users run it.
# shellcheck disable=SC2016  # the backticks are part of a file name
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

solve=$build/densesi-solve
write_chain

# The beam's ten lowest frequencies lie within 0.2% of the analytic ones.
run "$solve"
awk '$1 ~ /^[0-9]$/ && $3 < 1e-14 && ($4 / $5 - 1) ^ 2 < 4e-6 { ++good } END { exit good != 10 }' out || fail beam

gzip -c K.mtx > K.gz
run "$solve" --f1 - -f2=M.mtx -eps_all -csv pairs.csv -vectors modes.mtx -hz -ksp_type cg < K.gz
holds '20 of 20 finite eigenvalues'
holds ' 0\.01682018( |$)'
holds '^warning: the option -ksp_type was not used$' err
holds '^index,eigenvalue,backward_error$' pairs.csv
awk -F, 'NR > 1 && ($2 - 1 + cos(($1 + 1) * atan2(0, -1) / 21)) ^ 2 < 1e-28 && $3 < 1e-14 { ++good }
         END { exit good != 20 }' pairs.csv || fail pairs.csv
holds '^41 20$' modes.mtx
# At the masses the first mode is sin(j pi / 42) / sqrt(10.5), but for its phase.
awk 'NR > 2 && NR <= 43 && NR % 2 == 0 && ($1 ^ 2 + $2 ^ 2 - sin((NR - 2) * atan2(0, -1) / 42) ^ 2 / 10.5) ^ 2 < 1e-24 { ++good }
     END { exit good != 20 }' modes.mtx || fail modes.mtx

# The band holds the second and third modes. The name of the vectors is no command, and M.mtx stays.
cp M.mtx 'v`touch ran`'
run "$solve" -f1 K.mtx -f2 'v`touch ran`' -hz_interval 0.02,0.06 -vectors 'v`touch ran`.gz' \
  -csv band.csv -csv_columns hz,period,rad_per_s,eigenvalue
holds '2 of 20 finite eigenvalues'
holds '^0\.033546[0-9]*,29\.809[0-9]*,0\.21077[0-9]*,0\.04442719' band.csv
[[ ! -e ran && -e 'v`touch ran`' ]] || fail "a file name went through a shell"
[[ $(gzip -dc v*.gz | od -An -tx1 -N16 | tr -d ' \n') =~ 00127b4e0*29 ]] || fail "the vectors do not start with a Vec"

run "$solve" -f1 K.mtx -f2 M.mtx -eps_nev 4 -compare
holds '^Krylov-Schur, densesi ST +4 .* ([0-9.]+e-1[0-9]|0.0e.00)$'
holds '^Krylov-Schur, MUMPS +(4 .* ([0-9.]+e-1[0-9]|0.0e.00)$|failed: .*mumps)'
holds '^lapack +failed: .*definite B'

# The advice for an unsymmetric matrix leads to its eigenvalues, 2 - i and 2 + i, although B is singular.
printf '2 1 0\n-1 2 0\n0 0 5\n' > skewed.txt
printf '1 1 1\n2 2 1\n3 3 0\n' > two.txt
refused 'skewed.txt: A is not .*entry \(2, 1\) .* counting from 1' "$solve" -f1 skewed.txt -f2 two.txt
read -ra advice <<< "$(grep -o -- '-eps_type .*' err)"
run "$solve" -f1 skewed.txt -f2 two.txt -eps_nev 2 "${advice[@]}"
awk '$1 ~ /^[01]$/ && ($2 - 2) ^ 2 + ($3 ^ 2 - 1) ^ 2 < 1e-20 && $4 < 1e-10 { ++good } END { exit good != 2 }' out ||
  fail "wrong complex eigenvalues"

# A free chain of springs k / 7, with six digits. Its rigid mode is lost in their rounding, and is marked.
awk 'BEGIN { for (k = 1; k <= 6; ++k) print k, k, (k < 6 ? 2 * k - 1 : 5) / 7 (k < 6 ? "\n" k + 1 " " k " " (-k / 7) : "") }' > free.txt
run "$solve" -f1 free.txt -csv errors.csv -csv_columns value_error
holds 'eps_densesi_input_error is set to 5e-06$'
holds '^ +0 .*e-0[56] \*$'
holds '^\* No digit is right'
[[ $(grep -c '\*$' out) == 1 && $(grep -c 'e-0[56]$' errors.csv) == 6 ]] || fail "wrong value errors"

# An indefinite B is solved, with a note, and the peers are told the truth about it.
printf '1 1 1.0\n2 2 -2.0\n3 3 3.0\n4 4 -4.0\n41 41 5.0\n' > stress.txt
run "$solve" -f1 K.mtx -f2 stress.txt -eps_nev 2 -eps_target 0 -compare
holds '^note: .*B' err
holds '^lapack +2 .* ([0-9.]+e-1[0-9]|0.0e.00)$'

# A full disk is an error, and a reader that has left is none.
status=0
"$solve" > /dev/full 2> err || status=$?
[[ $status == 1 ]] || fail "a full disk went unnoticed"
holds '^error: cannot write to standard output' err
"$solve" -eps_view 2> err | true
[[ ! -s err ]] || fail "a closed pipe was reported"

mkdir 'my libs'
cp -P "$build"/libdensesi.so* 'my libs'
LD_LIBRARY_PATH="$PWD/my libs" run "$solve" -print_dll_append
holds '/my libs/libdensesi.so"$'
option=$(< out)
LD_LIBRARY_PATH="$PWD/my libs" PETSC_OPTIONS="$option -eps_nev 1" run "$solve"
holds '1 of 100 finite'

run "$solve" -help
(($(wc -l < out) <= 24 && $(wc -L < out) <= 80)) || fail "the help does not fit a screen"
run "$solve" --version
holds '^densesi [0-9]+\.[0-9]+\.[0-9]+, for SLEPc 3'
run "$solve" -help_slepc
holds '-eps_densesi_shift'

head -c 60 K.gz > short.gz
echo 5 > one.txt
sed 's/symmetric/general/' K.mtx > half.mtx
refused 'short.gz: the gzip data is cut short' "$solve" -f1 short.gz
refused 'half.mtx: A is not .* Only its lower triangle .* write .symmetric. for .general.' "$solve" -f1 half.mtx -f2 M.mtx
refused 'too near an eigenvalue' "$solve" -f1 one.txt -eps_densesi_shift 5 -eps_densesi_growth_max 500
refused 'K.mtx: the file is named twice' "$solve" -f1 K.mtx -csv ./K.mtx
refused 'no option -eps_nv. Did you mean -eps_nev' "$solve" -eps_ncv 20 -eps_nv 2
refused 'there is no -f1' "$solve" -f2 M.mtx
