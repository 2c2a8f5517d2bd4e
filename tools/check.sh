#!/bin/bash
# Runs R CMD check --as-cran, then again with only the hard dependencies and
# testthat, with the R that is first on the path. Fails on any error, warning or
# note, except that on the installed size, which is that of debug symbols. Needs
# pandoc, qpdf, tidy and LaTeX, and with a recent R the package V8.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

export MAKEFLAGS="${MAKEFLAGS:--j2}"
# These two need the network.
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
# The usual font of the manual comes only with a very large collection.
kpsewhich zi4.sty >/dev/null || export R_RD4PDF=times,hyper
# The flags that R itself was configured with are not the package's.
_R_CHECK_COMPILATION_FLAGS_KNOWN_=$(R CMD config --no-user-files CXX17FLAGS)
export _R_CHECK_COMPILATION_FLAGS_KNOWN_

check() {
  R CMD check "$@" aberration_*.tar.gz
  Rscript -e 'found <- tools::check_packages_in_dir_details(logs = "aberration.Rcheck/00check.log")
is_known <- found$Check == "installed package size"
found <- found[found$Status %in% c("NOTE", "WARNING", "ERROR") & !is_known, ]
if (nrow(found) > 0) stop("Not clean: ", toString(found$Check))'
}

R CMD build "$root"
mkdir library
check --as-cran --library=library
# The second check takes over the installation of the first. It runs the
# examples, tests and vignettes, and skips what suggestions cannot change.
cp aberration.Rcheck/00install.out .
_R_CHECK_DEPENDS_ONLY_=true _R_CHECK_USE_CODETOOLS_=false \
  _R_CHECK_VIGNETTES_SKIP_RUN_MAYBE_=true \
  check --no-manual --no-codoc --library=library --install=check:00install.out
