#!/usr/bin/env bash
# densesi-solve, as its users run it.
# shellcheck disable=SC2016  # the backticks are part of a file name
# shellcheck source=tests/program/common.sh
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
# At the masses the first mode is sin(j pi / 42) / sqrt(10.5).
awk 'NR > 2 && NR <= 43 && NR % 2 == 0 && ($1 - sin((NR - 2) * atan2(0, -1) / 42) / sqrt(10.5)) ^ 2 + $2 ^ 2 < 1e-24 { ++good }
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
! grep -q MUMPS out || holds '^Krylov-Schur, MUMPS +4 +0 +0 .* ([0-9.]+e-1[0-9]|0.0e.00)$'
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
holds 'rounded to their printed digits, by up to 5e-06'
holds '^ +0 .*e-06 \*$'
holds '^\* No digit is guaranteed'
holds 'leave about [12]e-06 in pair 0\.$'
[[ $(grep -c '\*$' out) == 1 && $(grep -c 'e-06$' errors.csv) == 6 ]] || fail "wrong value errors"
run "$solve" -f1 free.txt -csv all.csv -csv_columns eigenvalue -eps_densesi_input_error 0
run "$solve" -f1 free.txt -csv flexible.csv -csv_columns eigenvalue -above 0 -eps_nev 2
holds '^note: 1 pair is left out as within the value error of 0' err
paste <(sed -n 3,4p all.csv) <(tail -n +2 flexible.csv) | awk '($1 / $2 - 1) ^ 2 < 1e-26 { ++good } END { exit good != 2 || NR != 2 }' ||
  fail "-above 0 does not list the lowest flexible modes"

# Both matrices are P D P', where P has two columns, so one eigenvalue, the lowest, comes from the rounding alone.
# The others lie within their errors of the ratios of D, and stay as they are when that one is left out.
write_product() {
  awk -v d="$1" -v e="$2" 'BEGIN { for (i = 1; i <= 3; ++i) for (j = 1; j <= i; ++j) print i, j, d * sin(i) * sin(j) + e * cos(2 * i) * cos(2 * j) }'
}
write_product 2.3 9.7 > a.txt
write_product 1.1 1.9 > b.txt
run "$solve" -f1 a.txt -f2 b.txt -eps_all -csv printed.csv -csv_columns eigenvalue -eps_densesi_input_error 0
run "$solve" -f1 a.txt -f2 b.txt -eps_nev 2 -csv kept.csv -csv_columns eigenvalue,value_error
holds '^note: 1 pair is left out as noise' err
awk -F, 'NR == FNR { printed[$1]; next }
         FNR > 1 && ($1 - (FNR == 2 ? 2.3 / 1.1 : 9.7 / 1.9)) ^ 2 < $2 ^ 2 && $2 < 1e-2 { for (p in printed) good += (p / $1 - 1) ^ 2 < 1e-18 }
         END { exit good != 2 || FNR != 3 }' printed.csv kept.csv || fail "the guess from the digits changed the pairs"

# The soft mode of the stiff pair lies at 1.5, within an error that covers 1 and 2.
printf '1 1 1\n2 2 2\n3 3 1000000\n4 3 1000000\n4 4 1000003\n' > stiff.txt
run "$solve" -f1 stiff.txt -eps_densesi_input_error 1e-6 -csv stiff.csv
holds '^note: 1 eigenvalue is undetermined.* pair 1: 1.5 ' err

# A uniform cantilever has 61.3%, 18.8% and 6.5% of its mass in its first modes. The support holds half an element.
run "$solve" -elements 200 -dofs_per_node 2 -eps_all -csv masses.csv -csv_columns participation,effective_mass,mass_fraction
holds '^participation_1,participation_2,effective_mass_1,effective_mass_2,mass_fraction_1,mass_fraction_2$' masses.csv
holds '^Direction 2 has no mass'
awk -F, 'BEGIN { split("0.6131 0.1883 0.0647", share, " "); total = 7850 * 0.04 * 0.04 * 1.5 }
         NR > 1 { sum += $3; good += NR <= 4 && ($3 / total - share[NR - 1]) ^ 2 < 1e-8 && ($1 ^ 2 / $3 - 1) ^ 2 < 1e-12; last = $5 }
         END { exit good != 3 || (sum / total - 399 / 400) ^ 2 > 1e-16 || (last - 1) ^ 2 > 1e-16 }' masses.csv || fail "wrong effective masses"

# With a tip deflection of 1 the first participation factor is 1.566. Five modes carry 91%, and four do not.
awk 'BEGIN { for (i = 0; i < 200; ++i) print 1 - i % 2 }' > sideways.txt
# A large model begins with a guess at the number of modes, and lists the same ones whether or not that is enough.
for fraction in 0.5 0.999; do
  run "$solve" -elements 300 -dofs_per_node 2 -mass_fraction $fraction -eps_all -csv all.csv -csv_columns index
  run "$solve" -elements 300 -dofs_per_node 2 -mass_fraction $fraction -csv guessed.csv -csv_columns index
  cmp all.csv guessed.csv || fail "other modes for $fraction"
  [[ $(grep -c 'carry too little mass' err) == $([[ $fraction == 0.5 ]] && echo 0 || echo 1) ]] || fail "the guess for $fraction"
done
run "$solve" -directions sideways.txt -mass_fraction 0.91 -normalize max -shapes shapes.csv -vectors v.csv
holds '^densesi: 5 of 100 finite'
holds '^ +0 .* 1\.566 +11\.55 +0\.616[0-9]$'
holds '^row,mode_0,mode_1,mode_2,mode_3,mode_4$' shapes.csv
holds '^note: v.csv is written as PETSc binary.* -shapes' err
awk -F, 'NR > 1 { for (k = 2; k <= 6; ++k) { ones += $k == 1; beyond += $k ^ 2 > 1 } } END { exit ones != 5 || beyond }' shapes.csv ||
  fail "the largest entries are not 1"

# Two unit masses that a multiplier holds opposite each other have no share in a common motion; the third has.
printf 'name,=A1,"x, y",-z,u\n=A1,2,,,1\n"x, y",,2,,1\n-z,,,3,\nu,1,1,,\n' > tied.csv
printf '1 1 1\n2 2 1\n3 3 1\n4 4 0\n' > unit.txt
run "$solve" -f1 tied.csv -f2 unit.txt -dofs_per_node 1 -mass_fraction 0.9 -shapes shapes.csv
holds '^note: the mass fraction 0.9 is not reached: all 2 modes carry only 0.333333 in direction 1' err
[[ $(sed -E 's/(,[^,]*){2}$//' shapes.csv | paste -sd '|') == "label|'=A1|\"x, y\"|'-z|u" ]] || fail "the labels are not text"

# The lowest two modes are equal, and each solver turns them to the directions.
printf '1 1 8\n2 2 8\n3 3 18\n4 4 32\n' > pair.txt
printf '1 1 2.0\n2 2 2.0\n3 3 2.0\n4 4 2.0\n' > pair_mass.txt
printf '1 1\n1 0\n0 0\n0 0\n' > slanted.txt
printf 'node,x,y\n1,0,1\n2,0,2\n' > nodes.csv
for solver in densesi krylovschur; do
  run "$solve" -f1 pair.txt -f2 pair_mass.txt -directions slanted.txt -mass_fraction 0.1 -eps_type $solver -csv - -csv_columns effective_mass
  [[ $(awk -F, 'NR > 1 { printf "%.6f %.6f ", $1, $2 }' out) == '4.000000 1.000000 0.000000 1.000000 ' ]] || fail "$solver: the pair is not turned"
done
run "$solve" -f1 pair.txt -f2 pair_mass.txt -dofs_per_node 2 -coordinates nodes.csv -hz_target 0.5 -eps_nev 1 -shapes modes.vtu
holds '^ +0 +9 '
holds '^Direction 6 has a mass of 10, .* 80\.00%'
holds 'Name="mode_0"' modes.vtu

# An indefinite B is solved, with a note, and the peers are told the truth about it.
printf '1 1 1.0\n2 2 -2.0\n3 3 3.0\n4 4 -4.0\n41 41 5.0\n' > stress.txt
run "$solve" -f1 K.mtx -f2 stress.txt -eps_nev 2 -eps_target 0 -compare
holds '^note: .*B' err
holds '^lapack +2 .* ([0-9.]+e-1[0-9]|0.0e.00)$'

run "$solve" -f1 K.mtx -f2 M.mtx -eps_densesi_check_count
holds '^densesi: 10 of 20 .*count confirmed by inertia$'

# A file on standard output stands alone.
for name in - /dev/stdout; do
  run "$solve" -f1 K.mtx -f2 M.mtx -eps_nev 3 -csv $name -eps_view
  [[ $(cut -d , -f 1 out | xargs) == 'index 0 1 2' ]] || fail "-csv $name is mixed with other lines"
  holds '^densesi: 3 of 20' err
  holds '^EPS Object' err
done
run "$solve" -f1 K.mtx -f2 M.mtx -eps_nev 3 -compare -eps_densesi_compare_csv -
[[ $(head -c 7 out) == solver, && $(grep -vc , out) == 0 ]] || fail "the comparison is mixed with other lines"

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
refused 'need directions' "$solve" -f1 K.mtx -f2 M.mtx -mass_fraction 0.9
refused 'such as 0.9, but has 90' "$solve" -dofs_per_node 2 -mass_fraction 90
refused 'order 41 is no multiple of -dofs_per_node 6' "$solve" -f1 K.mtx -dofs_per_node 6
refused 'another option asks for a target' "$solve" -above 0 -eps_target 5
refused 'sideways.txt: the file is named twice' "$solve" -directions sideways.txt -shapes sideways.txt
refused 'there is no -f1' "$solve" -f2 M.mtx
