#!/usr/bin/env bash
# The sh and python blocks of the README run as printed, in their order and in one shell. The argument is the Python.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

# In place of the commands that build: a checkout whose build folder has only what examples/quickstart.sh makes.
read -ra programs < <(sed -n 's/^build build --target //p' "$project/examples/quickstart.sh")
mkdir build bin
ln -s "$project/examples" .
ln -s "${programs[@]/#/$build/}" "$build"/libdensesi.so* "$build/python" build
printf '#!/bin/sh\nexec "%s" "$@"\n' "$(command -v "$1")" > bin/python3
chmod +x bin/python3

awk '/^```/ && kind == "python" { print "END_OF_BLOCK" }
     /^```/ { kind = substr($0, 4); if (kind == "python") print "python3 - << \"END_OF_BLOCK\""; next }
     kind == "python" || (kind == "sh" && !/examples\/quickstart\.sh|tests\/run\.sh|pip install/)' "$project/README.md" > blocks.sh
holds 'build/densesi-solve' blocks.sh
PATH=$PWD/bin:$PATH PYTHONPATH=build/python${PYTHONPATH:+:$PYTHONPATH} run bash -euxo pipefail blocks.sh
