#!/bin/bash
# Runs R CMD check --as-cran, then again with only the hard dependencies and
# testthat. Fails on any error, warning or note, except one on installed size,
# which is that of debug symbols. Needs pandoc and qpdf.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

export MAKEFLAGS="${MAKEFLAGS:--j2}"
# These two need the network.
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false

check() {
  R CMD check --no-manual "$@" aberration_*.tar.gz
  ! grep -E '(NOTE|WARNING|ERROR)$' aberration.Rcheck/00check.log |
    grep -Ev '^Status|installed package size'
}

R CMD build "$root"
check --as-cran
_R_CHECK_DEPENDS_ONLY_=true check
