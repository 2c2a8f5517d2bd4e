// The level counts of one term.

#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "core/base/design.h"
#include "core/terms/terms.h"

namespace aberration {

struct Cell {
  std::uint64_t level;
  std::int64_t count;
};

inline bool operator<(const Cell& a, const Cell& b) {
  return std::tie(a.level, a.count) < std::tie(b.level, b.count);
}

// The non-zero counts of a term, by ascending level. They are sparse because a
// term can have far more levels than the design has runs.
struct LevelCounts {
  std::uint64_t levels = 1;
  std::vector<Cell> cells;
};

inline bool operator<(const LevelCounts& a, const LevelCounts& b) {
  return std::tie(a.levels, a.cells) < std::tie(b.levels, b.cells);
}

// Sorts cells given in any order, adds up those of one level and drops zeros.
void merge_cells(LevelCounts& counts);

std::uint64_t total_count(const LevelCounts& counts);
std::uint64_t square_sum(const LevelCounts& counts);

// Extends the levels of the runs by one step: from `before`, of a term with
// `before_levels` levels, to `after`, with `levels`. They may be the same
// array.
void add_step(const Design& design, Step step, const std::uint64_t* before,
              std::uint64_t before_levels, std::uint64_t levels,
              std::uint64_t* after);

LevelCounts count_levels(const std::vector<std::uint64_t>& run_levels,
                         std::uint64_t levels);

// The counts of one term, without a walk.
LevelCounts count_term(const Design& design, const Term& term);

}  // namespace aberration
