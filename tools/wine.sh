#!/bin/bash
# Builds the core for Windows with mingw, and runs tools/core_driver under Wine.
# The glue is only parsed, since there is no R for Windows to link it to. $1 may
# name a folder that keeps the objects for the next call. Needs Debian, and the
# packages that tools/test.R installs.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

missing=()
for package in g++-mingw-w64-x86-64-posix wine wine64 make; do
  status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) || true
  [[ $status == installed ]] || missing+=("$package")
done
if ((${#missing[@]} > 0)); then
  echo "Debian packages are missing. Run: apt-get install ${missing[*]}" >&2
  exit 1
fi

work=$(mktemp -d)
export WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
# Wine would otherwise offer to install .NET and a browser, write menu entries,
# and wait in its debugger after a crash.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe='
# Each prefix has its own server, so this stops no other.
trap 'wineserver -k 2>/dev/null || true; timeout 30 wineserver -w || true
  rm -rf "$work"' EXIT
mkdir -p "${1:-$work/build}"
cd "${1:-$work/build}"
build=$PWD

# Debian's BH leaves Boost in /usr/include, whose other headers are for Linux.
boost=$(Rscript -e 'cat(find.package("BH"))')/include/boost
[[ -d $boost ]] || boost=/usr/include/boost
mkdir -p include
ln -sfn "$boost" include/boost
r_headers=$(Rscript -e 'cat(paste("-isystem", c(
  R.home("include"), file.path(find.package(c("Rcpp", "RcppArmadillo")), "include")
)))')

MAKEFLAGS="${MAKEFLAGS:--j2}" make --silent -f "$root/tools/core_driver/windows.mk" \
  ROOT="$root" R_HEADERS="$r_headers"

mkdir "$work/files"
cd "$work/files"
timeout 300 wineboot --init >"$work/boot.log" 2>&1 || { cat "$work/boot.log" >&2 && exit 1; }
timeout 900 wine "$build/core_driver.exe"
echo "The core works under Wine."
