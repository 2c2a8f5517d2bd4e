#!/bin/bash
# Runs the linters on all hand-written code. Needs the package installed, lintr,
# clang, clang-format and clang-tidy.
set -euo pipefail
cd "$(dirname "$0")/.."

Rscript -e 'lints <- lintr::lint_dir(".", pattern = "[.](R|Rmd)$")
print(lints)
quit(status = as.integer(length(lints) > 0))'

mapfile -t code < <(find src tools inst -name '*.cpp' -o -name '*.h' | grep -v RcppExports)
clang-format --dry-run --Werror "${code[@]}"

# As system headers, those of R and the libraries raise no warnings.
read -ra flags < <(Rscript -e 'cat("-std=c++17 -Isrc", paste("-isystem", c(
  R.home("include"), file.path(find.package(c("BH", "Rcpp", "RcppArmadillo")), "include")
)), "\n")')
warnings=(-Wall -Wextra -pedantic -Werror)

# clang-tidy also gives clang's own warnings. The core goes file by file, which
# shows that each compiles alone; the glue goes as a unit, to parse Rcpp once.
{
  echo src/units/glue.cpp
  printf '%s\n' "${code[@]}" | grep -E '^(src/core|tools|inst)/.*[.]cpp$'
} | xargs -P 2 -I {} clang-tidy --quiet {} -- "${flags[@]}" "${warnings[@]}" 2>&1 |
  { grep -v 'warnings\? generated' || true; }

bash tools/check_units.sh
Rscript tools/check_families.R
echo "The linters found nothing."
