#!/usr/bin/env bash
# Builds a user's program outside the checkout, by the route in the second argument, and solves with it.
# shellcheck source=tests/programs/common.sh
source "$(dirname "$0")/common.sh"

cp "$project/tests/consumer/CMakeLists.txt" "$project/examples/small/linked.cpp" .

build_with_cmake() {
  run cmake -S . -B . "$@"
  run cmake --build . --parallel 2
}

# The program finds its own library, wherever the installation is.
check_installation() {
  local option
  run "$1/bin/densesi-solve" -print_dll_append
  read -ra option < out
  [[ ${option[1]} -ef $(find "$1" -name libdensesi.so) ]] || fail "another library is named"
  run "$build/example-c" "${option[@]}" -eps_type densesi -eps_smallest_real -eps_nev 3
  holds_chain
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
    build_with_cmake -DDENSESI_URL="file://$PWD/upstream"
    ;;
  deb)
    run cpack --config "$build/CPackConfig.cmake"
    run dpkg-deb --extract densesi_*.deb root
    check_installation "$PWD/root/usr"
    build_with_cmake -DCMAKE_PREFIX_PATH="$PWD/root/usr"
    ;;
esac
run ./consumer
holds '^1 finite \(5.00000000\), 2 infinite$'
