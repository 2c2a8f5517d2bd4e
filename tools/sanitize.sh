#!/bin/sh
# Runs the tests under AddressSanitizer with UBSan and under ThreadSanitizer, and
# a driver of the core alone with leak detection. $1 may name one of these:
# "address", "thread" or "leak", and $2 the test files, by a pattern.
# NOT_CRAN=true adds the slow tests. Needs GCC on Linux and the packages that
# tools/test.R installs.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
R CMD build --no-build-vignettes "$root"

check_leaks() {
  flags="-std=c++17 -O1 -g1 -pthread -fsanitize=address,undefined
    -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
  boost=$(Rscript -e 'cat(find.package("BH"))')/include
  printf '%s\n' "$root"/src/units/*.cpp "$root"/tools/core_driver/*.cpp |
    grep -v 'glue[.]cpp$' | xargs -P 2 -I {} g++ $flags -I "$root/src" -I "$boost" -c {}
  g++ $flags -o core_driver ./*.o
  mkdir files
  (cd files && ASAN_OPTIONS=detect_leaks=1 timeout 1800 ../core_driver)
  echo "The core leaks nothing."
}

for kind in ${1:-leak address thread}; do
  # `skipped` are the test files that fork, which ThreadSanitizer cannot follow.
  case $kind in
  leak) check_leaks; continue ;;
  address) flags=address,undefined runtime=libasan.so skipped='^$' ;;
  thread) flags=thread runtime=libtsan.so skipped='package$|rank_files' ;;
  *) echo "Unknown sanitizer: $kind" >&2 && exit 2 ;;
  esac
  mkdir "$kind"
  cat >Makevars <<EOF
CXX17 = g++ -fsanitize=$flags -fno-sanitize-recover=all
CXX17FLAGS = -O1 -g1 -D_GLIBCXX_ASSERTIONS
EOF
  R_MAKEVARS_USER="$work/Makevars" MAKEFLAGS="${MAKEFLAGS:--j2}" \
    R CMD INSTALL --no-test-load --no-byte-compile -l "$kind" aberration_*.tar.gz

  # R itself is not instrumented, so its binary gets the runtime preloaded. R
  # frees little at exit, which would drown any leak report. ThreadSanitizer
  # needs fixed addresses.
  preload="$(g++ -print-file-name=$runtime) $(g++ -print-file-name=libstdc++.so)"
  R_LIBS="$work/$kind${R_LIBS:+:$R_LIBS}" ASAN_OPTIONS=detect_leaks=0 \
    TSAN_OPTIONS=halt_on_error=1 OPENBLAS_NUM_THREADS=1 CLI_NO_THREAD=1 \
    R CMD setarch -R env LD_PRELOAD="$preload" "$(R RHOME)/bin/exec/R" --no-echo <<EOF
testthat::test_dir(
  "$root/tests/testthat", filter = "^(?!.*($skipped)).*(${2:-})", perl = TRUE,
  package = "aberration", load_package = "installed", reporter = "check"
)
EOF
done
