#!/usr/bin/env bash
# Builds densesi and runs its tests.
#
#   tests/run.sh [VARIANT...] [-DCMAKE_OPTION=VALUE...]
#
# Variants, on Debian's SLEPc: real and complex (the default), 64 (64-bit indices), sanitize, and minimal (clang with
# -ffast-math, and no MUMPS, ScaLAPACK or xSYTRF_RK). The variant core has no SLEPc, and is built by Clang 19. Missing
# packages are installed. With PETSC_DIR and SLEPC_DIR set, it tests on that SLEPc and installs nothing.
set -euo pipefail
cd "$(dirname "$0")/.."
source plugin/cmake/build.sh

variants=()
options=(-DCMAKE_REQUIRE_FIND_PACKAGE_GTest=ON)
for argument in "$@"; do
  case $argument in
    -D*) options+=("$argument") ;;
    real | complex | 64 | sanitize | minimal | core) variants+=("$argument") ;;
    *) echo "Unknown variant '$argument'. Choose real, complex, 64, sanitize, minimal or core." >&2 && exit 2 ;;
  esac
done

# run_tests FOLDER [CMAKE OPTION...]
run_tests() {
  local selection=() cores=ON
  # The core does not depend on SLEPc. Without it, the other variants test eigh() by way of the plugin.
  [[ $1 == build ]] || selection=(--label-exclude once) cores=OFF
  [[ $1 != build-64 && $1 != build-sanitize ]] || selection=(--label-exclude 'once|more-ranks')
  configure "$@" -DDENSESI_PYTHON_CORES=$cores "${options[@]}"
  build "$1"
  ctest --test-dir "$1" --output-on-failure --no-tests=error --parallel "$(getconf _NPROCESSORS_ONLN)" "${selection[@]}"
}

# on_debian PACKAGE SCALAR FOLDER [CMAKE OPTION...]
on_debian() {
  local slepc=$1 scalar=$2 version
  shift 2
  install_missing "${BUILD_PACKAGES[@]}" libgmock-dev gfortran git dpkg-dev file "lib$slepc-$scalar-dev"
  version=$(dpkg-query -W -f '${Version}' "lib$slepc-$scalar-dev" | cut -d . -f 1,2)
  [[ $slepc == slepc ]] || version=-$version
  local slepc_dir=(/usr/lib/slepcdir/"$slepc$version"/*-"$scalar")
  SLEPC_DIR=${slepc_dir[0]} PETSC_DIR=${slepc_dir[0]//slepc/petsc} PETSC_ARCH='' run_tests "$@"
}

if has_own_slepc && ((${#variants[@]} == 0)); then
  run_tests build
  exit
fi
((${#variants[@]} > 0)) || variants=(real complex)
for variant in "${variants[@]}"; do
  case $variant in
    real | complex)
      install_missing calculix-ccx python3-{scipy,pip,meshio} python3-{slepc,petsc}4py{,-"$variant"}
      if [[ $variant == real ]]; then
        install_missing libelpa-dev liblapack-test
        on_debian slepc real build -DDENSESI_ALL_TESTS=ON
        real_build=$PWD/build
      else
        on_debian slepc complex build-complex -DDENSESI_ALL_TESTS=ON -DDENSESI_REAL_BUILD="${real_build:-}"
      fi
      ;;
    64) on_debian slepc64 real build-64 -DDENSESI_CORE_TESTS_ON_RANKS=OFF -DCMAKE_CXX_FLAGS_RELEASE=-O1 ;;
    sanitize) on_debian slepc real build-sanitize -DDENSESI_SANITIZE=ON -DDENSESI_CORE=ON ;;
    core)
      # Without its OpenMP, whose package would remove that of the other Clang.
      install_missing clang-19 ninja-build cmake pkg-config libopenblas-dev libgmock-dev gfortran liblapack-test
      # This Clang warns of what the std::stable_sort of GCC 12's library calls.
      run_tests build-core -DDENSESI_PLUGIN=OFF -DDENSESI_ALL_TESTS=ON -DCMAKE_CXX_COMPILER=clang++-19 \
        -DCMAKE_CXX_FLAGS=-Wno-deprecated-declarations -DCMAKE_DISABLE_FIND_PACKAGE_ZLIB=ON
      ;;
    minimal)
      install_missing clang libomp-dev
      on_debian slepc real build-minimal -DDENSESI_MUMPS=OFF -DDENSESI_SCALAPACK=OFF -DDENSESI_HAVE_SYTRF_RK=OFF \
        -DDENSESI_STOCK_KERNELS=ON -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_FLAGS=-ffast-math
      ;;
  esac
done
