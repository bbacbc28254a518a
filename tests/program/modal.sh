#!/usr/bin/env bash
# A modal analysis by densesi-solve. The arguments are the Python and, if there is one, mpiexec.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

run "$1" "$project/tests/program/modal_analysis.py" "$build/densesi-solve" "${2:-}"
