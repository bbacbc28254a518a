#!/usr/bin/env bash
# The Python module, from an installation that has been moved. The arguments are the Python and, if there is one, mpiexec.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

run cmake --install "$build" --prefix "$PWD/installed"
mv installed 'moved here'
cp "$project"/tests/bindings/*.py .
module=$(dirname "$(find "$PWD/moved here" -name py.typed)")
export PYTHONPATH=${module%/*}${PYTHONPATH:+:$PYTHONPATH} MPIEXEC=${2:-}
unset PETSC_DIR SLEPC_DIR  # the module must find its own slepc4py

run "$1" -m unittest eigh_test core_test repeats_test modal_test
run "$1" -m unittest plugin_test eps_test
run "$1" -m unittest start_test
awk '/^```/ { inside = /python/; next } inside' "$project/docs/python.md" > manual.py
holds 'densesi.eigh' manual.py
run "$1" manual.py
if [[ -e $module/core.so ]]; then
  ln -s "$project/examples" .
  awk '/^```/ { inside = /python/; next } inside' "$project/docs/modal.md" > page.py
  run "$1" page.py
  diff out <(sed -n 's/^print(.*  # //p' page.py) || fail "the page on modal analysis shows other figures"
  run "$1" "$project/plugin/program/benchmark/repeated_jobs.py" --shrink 20 --rounds 1
  [[ $(grep -cE ' s +[0-9.]+ of ' out) == 8 ]] || fail "the benchmark lacks a job"
fi
