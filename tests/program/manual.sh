#!/usr/bin/env bash
# The installed manual has no dead link, and the man page and the sample matrices are installed.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"

run cmake --install "$build" --prefix "$PWD/installed"
manual=$(dirname "$(find installed -name README.md | sort | head -n 1)")

# The names that the headings of a page have in links.
anchors_of() { sed -nE 's/^#+ +//p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd '[:alnum:]_\n-'; }

links=0
while IFS= read -r page; do
  while IFS='#' read -r file anchor; do
    target=$(dirname "$page")/${file:-$(basename "$page")}
    [[ -e $target ]] || fail "$page links to $file, which is not installed"
    [[ -z $anchor ]] || grep -qxF -- "$anchor" <(anchors_of "$target") || fail "$page: $target has no heading #$anchor"
    ((++links))
  done < <(awk '/^```/ { code = !code } !code' "$page" | grep -oE '\]\([^):]+\)' | sed -E 's/^\]\(|\)$//g')
done < <(find "$manual" -name '*.md')
((links > 0)) || fail "the manual has no links"

holds '^\.TH ' "$(find installed -name densesi-solve.1)"
run installed/bin/densesi-solve -f1 "$manual/examples/matrices/K.mtx" -f2 "$manual/examples/matrices/M.mtx" -eps_all
holds '24 finite eigenvalues'
