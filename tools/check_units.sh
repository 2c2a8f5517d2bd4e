#!/bin/bash
# Checks that every source file is compiled, that a folder includes only what
# src/Makevars lets it, and that every header says what it is for.
set -euo pipefail
cd "$(dirname "$0")/../src"

# With a recipe that prints them, make lists a unit's prerequisites.
declared() {
  make -s -B -f Makevars -f <(printf 'units/%%.o: units/%%.cpp\n\t@echo $^\n') \
    "${1%.cpp}.o" | tr ' ' '\n' | sort -u
}

# A folder's headers are in the variable of its name.
allowed() {
  make -s -f Makevars -f <(echo "headers: ; @echo \$(${1^^}) core/$1/*.cpp") headers |
    tr ' ' '\n' | sort -u
}

included() {
  g++ -std=c++17 -I. -MM -MG "$@" | sed 's|units/[.][.]/||g' | tr ' ' '\n' |
    while read -r file; do if [[ -f $file ]]; then echo "$file"; fi; done | sort -u
}

problems=$(
  for unit in units/*.cpp; do
    comm -13 <(declared "$unit") <(included "$unit") |
      sed "s|^|$unit may not include |"
  done
  for folder in core/*; do
    comm -13 <(allowed "${folder#core/}") <(included "$folder"/*.cpp) |
      sed "s|^|$folder may not include |"
  done
  comm -13 <(for unit in units/*.cpp; do included "$unit"; done | sort -u) \
    <(printf '%s\n' *.cpp *.h core/*/* | sort) | sed 's/$/ is in no unit/'
  awk 'FNR == 1 && !/^\/\/ / { print FILENAME " does not say what it is for" }' \
    ./*.h core/*/*.h
)
if [[ -n $problems ]]; then
  echo "$problems" >&2
  exit 1
fi
