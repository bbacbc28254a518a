#!/usr/bin/env bash
# The check on the order of the folders refuses each kind of include that breaks it.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

mkdir -p plugin/{matrix,api,files,modal,slepc,core,drop_in,extra} plugin/method/{reduce,verify} examples

# refuses FILE LINE PATTERN
refuses() {
  echo "$2" > "$1"
  refused "$3" "$project/.ci/layers" .
  rm "$1"
}
refuses plugin/matrix/a.cpp '#include "api/solve.hpp"' 'not below it'
refuses plugin/method/verify/a.hpp '#include "method/reduce/step.hpp"' 'not below it'
refuses plugin/slepc/a.cpp '#include "method/solve.hpp"' 'must go through api/'
refuses plugin/drop_in/a.cpp '#include "core/reply.hpp"' 'must go through densesi_core.h'
refuses plugin/extra/a.cpp '#include "base/scalar.hpp"' 'no place among the layers'
refuses plugin/api/a.cpp 'PetscInt count;' 'names PETSc'
refuses examples/a.c '#include "api/solve.hpp"' 'private header'

echo '#include "api/solve.hpp"' > plugin/slepc/a.cpp
run "$project/.ci/layers" .
