# Shell functions for the scripts that install and build. Source this from the top of the project.
# shellcheck shell=bash

# shellcheck disable=SC2034
BUILD_PACKAGES=(g++ make ninja-build cmake pkg-config libopenblas-dev libslepc-real-dev zlib1g-dev gnuplot-nox)

has_own_slepc() { [[ -n ${PETSC_DIR:-} || -n ${SLEPC_DIR:-} ]]; }

install_missing() {
  local package missing=() as_root=()
  if ! command -v apt-get > /dev/null; then
    echo "This is not Debian. Install SLEPc yourself, and set PETSC_DIR and SLEPC_DIR; see docs/install.md." >&2
    return 1
  fi
  for package in "$@"; do
    dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null | grep -qx installed || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# configure FOLDER [CMAKE OPTION...]
configure() {
  rm -f "$1/CMakeCache.txt"  # it would keep the SLEPc of an earlier run
  local generator=()
  ! command -v ninja > /dev/null || generator=(-G Ninja)  # it builds the library and the programs side by side
  cmake "${generator[@]}" -S . -B "$@"
}

# build FOLDER [CMAKE --build OPTION...]
build() { cmake --build "$@" --parallel "$(getconf _NPROCESSORS_ONLN)"; }
