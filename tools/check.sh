#!/bin/bash
# Runs R CMD check --as-cran, then again with only the hard dependencies and
# testthat. Fails on any error, warning or note, except those on installed size,
# which is that of debug symbols, and on Debian's BH, which keeps its headers
# elsewhere. Needs pandoc and qpdf.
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
  Rscript -e 'found <- tools::check_packages_in_dir_details(logs = "aberration.Rcheck/00check.log")
is_known <- found$Check == "installed package size" |
  grepl("^.LinkingTo. for .BH. is unused[^\n]*$", found$Output)
found <- found[found$Status %in% c("NOTE", "WARNING", "ERROR") & !is_known, ]
if (nrow(found) > 0) stop("Not clean: ", toString(found$Check))'
}

R CMD build "$root"
mkdir library
check --as-cran --library=library
# The second check takes over the installation of the first.
cp aberration.Rcheck/00install.out .
_R_CHECK_DEPENDS_ONLY_=true check --library=library --install=check:00install.out
