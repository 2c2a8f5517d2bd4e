#include "core/terms/counts.h"

#include <algorithm>
#include <array>

namespace aberration {
namespace {

// An array of all levels beats sorting up to this many levels per item.
constexpr std::uint64_t kLevelsPerItem = 16;

std::vector<Cell> non_zero(const std::vector<std::int64_t>& dense) {
  std::vector<Cell> cells;
  for (std::size_t level = 0; level < dense.size(); ++level) {
    if (dense[level] != 0) cells.push_back({level, dense[level]});
  }
  return cells;
}

}  // namespace

void merge_cells(LevelCounts& counts) {
  std::vector<Cell>& cells = counts.cells;
  if (counts.levels <= kLevelsPerItem * cells.size()) {
    std::vector<std::int64_t> dense(counts.levels);
    for (const Cell& cell : cells) dense[cell.level] += cell.count;
    cells = non_zero(dense);
    return;
  }
  std::sort(cells.begin(), cells.end());
  std::size_t kept = 0;
  for (std::size_t i = 0; i < cells.size();) {
    Cell sum = cells[i];
    for (++i; i < cells.size() && cells[i].level == sum.level; ++i) {
      sum.count += cells[i].count;
    }
    if (sum.count != 0) cells[kept++] = sum;
  }
  cells.resize(kept);
}

std::uint64_t total_count(const LevelCounts& counts) {
  std::int64_t total = 0;
  for (const Cell& cell : counts.cells) total += cell.count;
  return static_cast<std::uint64_t>(total);
}

std::uint64_t square_sum(const LevelCounts& counts) {
  std::int64_t sum = 0;
  for (const Cell& cell : counts.cells) sum += cell.count * cell.count;
  return static_cast<std::uint64_t>(sum);
}

void add_step(const Design& design, Step step, const std::uint64_t* before,
              std::uint64_t before_levels, std::uint64_t levels,
              std::uint64_t* after) {
  const std::uint32_t s = design.levels()[step.factor];
  const std::uint64_t unit = step_unit(step, design.levels(), levels);
  std::array<std::uint64_t, kMaxLevels> map;
  map[0] = 0;
  for (std::uint32_t cell = 1; cell < s; ++cell) {
    map[cell] = add_levels(map[cell - 1], unit, levels);
  }
  const std::uint64_t scale = levels / before_levels;
  const std::uint8_t* column = design.column(step.factor);
  const std::size_t runs = design.runs();
  for (std::size_t r = 0; r < runs; ++r) {
    after[r] = add_levels(before[r] * scale, map[column[r]], levels);
  }
}

LevelCounts count_levels(const std::vector<std::uint64_t>& run_levels,
                         std::uint64_t levels) {
  if (levels <= kLevelsPerItem * run_levels.size()) {
    std::vector<std::int64_t> dense(levels);
    for (const std::uint64_t level : run_levels) ++dense[level];
    return {levels, non_zero(dense)};
  }
  LevelCounts counts = {levels, {}};
  counts.cells.reserve(run_levels.size());
  for (const std::uint64_t level : run_levels) {
    counts.cells.push_back({level, 1});
  }
  merge_cells(counts);
  return counts;
}

LevelCounts count_term(const Design& design, const Term& term) {
  const std::uint64_t t = term_levels(term, design.levels());
  std::vector<std::uint64_t> run_levels(design.runs());
  for (const Step step : term) {
    add_step(design, step, run_levels.data(), t, t, run_levels.data());
  }
  return count_levels(run_levels, t);
}

}  // namespace aberration
