#!/bin/bash
# Runs the linters and the compilers' warnings on all hand-written code. Needs
# the package installed, lintr, clang, clang-format and clang-tidy.
set -euo pipefail
cd "$(dirname "$0")/.."

Rscript -e 'lints <- lintr::lint_dir(".", pattern = "[.](R|Rmd)$")
print(lints)
quit(status = as.integer(length(lints) > 0))'

mapfile -t code < <(find src tools inst -name '*.cpp' -o -name '*.h' | grep -v RcppExports)
clang-format --dry-run --Werror "${code[@]}"

# As system headers, those of R and the libraries raise no warnings.
read -ra flags < <(Rscript -e 'cat("-std=c++17", paste("-isystem", c(
  R.home("include"), file.path(find.package(c("BH", "Rcpp", "RcppArmadillo")), "include")
)), "\n")')
warnings=(-Wall -Wextra -pedantic -Werror)

# clang-tidy also gives clang's own warnings.
printf '%s\n' "${code[@]}" | grep '[.]cpp$' |
  xargs -P 2 -I {} clang-tidy --quiet {} -- "${flags[@]}" "${warnings[@]}" 2>&1 |
  { grep -v 'warnings\? generated' || true; }
printf '%s\n' "${code[@]}" | grep '^src/.*[.]cpp$' |
  xargs -P 2 -I {} g++ -O2 "${flags[@]}" "${warnings[@]}" -c {} -o /dev/null
echo "The linters found nothing."
