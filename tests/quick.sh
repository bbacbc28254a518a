#!/usr/bin/env bash
# Tests a change: rebuilds what it touched, in build-quick/, and runs the library's tests on one process.
#
#   tests/quick.sh [--gtest_filter=PATTERN] [PETSc option...]
set -euo pipefail
cd "$(dirname "$0")/.."
source plugin/cmake/build.sh

if [[ ! -f build-quick/CMakeCache.txt ]]; then
  has_own_slepc || install_missing "${BUILD_PACKAGES[@]}" libgmock-dev
  configure build-quick -DDENSESI_UNITY=OFF -DDENSESI_WERROR=ON -DCMAKE_CXX_FLAGS_RELEASE=-O1
fi
build build-quick --target densesi-tests
build-quick/densesi-tests --gtest_brief=1 "$@"
