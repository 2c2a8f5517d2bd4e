#!/bin/sh
# Fuzzes the C++ file readers under AddressSanitizer and UBSan, for $1 seconds
# (default 600). Needs clang with libFuzzer. A finding is left in the current
# folder; add it to tests/testthat/test-file_read.R.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

clang++ -std=c++17 -g -O1 -fsanitize=fuzzer,address,undefined \
  -fno-sanitize-recover=all -o "$work/fuzz" "$root/tools/fuzz/readers.cpp" \
  -I "$root/src" "$root"/src/core/formats/*.cpp "$root/src/core/base/error.cpp"

mkdir "$work/seeds"
for file in "$root"/inst/extdata/*.oa; do
  { printf '\020'; cat "$file"; } >"$work/seeds/$(basename "$file")"
done
Rscript -e 'for (mode in 1001:1003) for (bits in c(1, 8, 32)) {
  numbers <- as.integer(c(65, bits, 2, 2, -1, mode, 0, 0, rep(2, 12)))
  bytes <- c(as.raw(17), writeBin(numbers, raw(), endian = "little"))
  writeBin(bytes, tempfile(tmpdir = commandArgs(TRUE)))
}' "$work/seeds"

"$work/fuzz" -max_total_time="${1:-600}" -max_len=2048 -malloc_limit_mb=64 \
  -timeout=10 "$work/seeds"
