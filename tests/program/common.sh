# For the tests of whole programs. Their first argument is the build folder; they run in an empty one.
# shellcheck shell=bash disable=SC2034
set -euo pipefail

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  printf 'FAILED: %s\n' "$*" >&2
  cat out err >&2
  exit 1
}

run() { "$@" > out 2> err || fail "$*"; }

# holds PATTERN [FILE]
holds() { grep -qE -- "$1" "${2:-out}" || fail "no '$1' in ${2:-the output}"; }

# refused PATTERN COMMAND...: exit status 1, and one line on standard error
refused() {
  local pattern=$1 status=0
  shift
  "$@" > out 2> err || status=$?
  [[ $status == 1 && $(wc -l < err) == 1 ]] || fail "no clean refusal of: $*"
  holds "$pattern" err
}

# Writes K.mtx and M.mtx: the chain of examples/small/modes.c, whose eigenvalues are 1 - cos(k pi / 21).
write_chain() {
  local banner='%%MatrixMarket matrix coordinate real symmetric' i
  { echo "$banner" && echo 41 41 81 && echo 1 1 2; } > K.mtx
  { echo "$banner" && echo 41 41 20; } > M.mtx
  for ((i = 2; i <= 41; ++i)); do
    printf '%d %d 2\n%d %d -1\n' "$i" "$i" "$i" $((i - 1)) >> K.mtx
    ((i % 2 == 1)) || echo "$i $i 1" >> M.mtx
  done
}

holds_chain() {
  [[ $(head -n 3 out | xargs) == '0.01116917 0.04442719 0.09903113' ]] || fail "wrong eigenvalues"
}
