#!/usr/bin/env bash
# Builds a user's program outside the checkout, by the route in the second argument, and solves with it.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

cp "$project/tests/consumer/CMakeLists.txt" "$project/examples/small/linked.cpp" .

build_with_cmake() {
  run cmake -S . -B . "$@"
  run cmake --build .
}

# The program finds its own library, wherever the installation is.
check_installation() {
  run "$1/bin/densesi-solve" -print_dll_append
  [[ $(xargs printf '%s\n' < out | tail -n 1) -ef $(find "$1" -name libdensesi.so) ]] || fail "another library is named"
  PETSC_OPTIONS=$(< out) run "$build/example-c" -eps_type densesi -eps_smallest_real -eps_nev 3
  holds_chain
}

# Where Debian's packages hold slepc4py and Open MPI's daemon, ours must depend on them.
check_python_in_package() {
  local path package
  PYTHONPATH=$PWD/root/usr/lib/python3/dist-packages${PYTHONPATH:+:$PYTHONPATH} \
    run "$1" -c 'import densesi, slepc4py; print(densesi.eigh([[2, 1], [1, 1]], [[4, 0], [0, 0]])[0], slepc4py.__file__)'
  holds '^\[0.25\] '
  for path in "$(cut -d ' ' -f 2- out)" /usr/bin/orted; do
    package=$(dpkg-query --search "$(realpath "$path")" 2> /dev/null | cut -d : -f 1) || continue
    [[ $PETSC_DIR == /usr/lib/petscdir/* ]] || continue
    run dpkg-deb --field densesi*.deb Depends
    holds "(^|, )$package(,| |$)"
  done
}

case $1 in
  find_package)
    run cmake --install "$build" --prefix "$PWD/installed"
    mv installed moved
    check_installation "$PWD/moved"
    build_with_cmake -DCMAKE_PREFIX_PATH="$PWD/moved"
    ;;
  pkg-config)
    run cmake --install "$build" --prefix "$PWD/installed"
    run pkg-config --cflags --libs "$(find "$PWD/installed" -name densesi.pc)"
    read -ra flags < out
    run c++ linked.cpp -o consumer "${flags[@]}"
    ;;
  FetchContent)
    mkdir upstream
    cp -r "$project"/{CMakeLists.txt,plugin,include} upstream
    run git -C upstream init --initial-branch main
    run git -C upstream add .
    run git -C upstream -c user.name=densesi -c user.email= -c commit.gpgsign=false commit -m "A release"
    build_with_cmake -DDENSESI_URL="file://$PWD/upstream" -DCMAKE_CXX_FLAGS=-O0
    ;;
  deb)
    run cpack --config "$build/CPackConfig.cmake"
    run dpkg-deb --extract densesi*.deb root
    check_installation "$PWD/root/usr"
    [[ -z ${2:-} ]] || check_python_in_package "$2"
    build_with_cmake -DCMAKE_PREFIX_PATH="$PWD/root/usr"
    ;;
esac
run ./consumer
holds '^1 finite \(5.00000000\), 2 infinite$'
