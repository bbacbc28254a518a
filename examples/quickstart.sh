#!/usr/bin/env bash
# Builds densesi in build/ and solves the built-in beam. Installs the Debian packages that are missing, unless
# PETSC_DIR and SLEPC_DIR are set.
set -euo pipefail
cd "$(dirname "$0")/.."
source plugin/cmake/build.sh

has_own_slepc || install_missing "${BUILD_PACKAGES[@]}"
configure build
build build --target densesi-solve
build/densesi-solve "$@"
