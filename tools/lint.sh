#!/bin/bash
# Runs the linters on all hand-written code. Needs the package installed, lintr,
# clang, clang-format and clang-tidy.
set -euo pipefail
cd "$(dirname "$0")/.."

# lintr uses one core, so it runs beside the others.
Rscript -e 'lints <- lintr::lint_dir(".", pattern = "[.](R|Rmd)$")
print(lints)
quit(status = as.integer(length(lints) > 0))' &
lintr=$!
trap 'jobs -p | xargs -r kill' EXIT

mapfile -t code < <(find src tools inst -name '*.cpp' -o -name '*.h' | grep -v RcppExports)
clang-format --dry-run --Werror "${code[@]}"

# As system headers, those of R and the libraries raise no warnings.
read -ra flags < <(Rscript -e 'cat("-std=c++17 -Isrc", paste("-isystem", c(
  R.home("include"), file.path(find.package(c("BH", "Rcpp", "RcppArmadillo")), "include")
)), "\n")')
warnings=(-Wall -Wextra -pedantic -Werror)

tidy() {
  xargs -P 2 -I {} clang-tidy --quiet "$@" {} -- "${flags[@]}" "${warnings[@]}" 2>&1 |
    { grep -v 'warnings\? generated' || true; }
}
# Most of the time goes to the standard headers, so the sources go by their units.
printf '%s\n' "${code[@]}" | grep -E '^(src/units|tools|inst)/.*[.]cpp$' | tidy
# File by file, each must compile alone, and clang sees what is unused in it.
printf '%s\n' src/core/*/*.cpp | tidy --checks='-*,clang-diagnostic-*,misc-unused-*'

bash tools/check_units.sh
Rscript tools/check_families.R
wait "$lintr"
echo "The linters found nothing."
