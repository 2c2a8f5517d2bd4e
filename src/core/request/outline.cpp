#include "core/request/outline.h"

#include <algorithm>

namespace aberration {

FactorSet Outline::factors_with(std::uint32_t s) const {
  FactorSet found;
  for (std::uint32_t factor = 0; factor < factors(); ++factor) {
    if (levels[factor] == s) found.push_back(factor);
  }
  return found;
}

Levels Outline::distinct_levels() const {
  Levels found;
  for (std::uint32_t s = 2; s <= kMaxLevels; ++s) {
    if (!factors_with(s).empty()) found.push_back(s);
  }
  return found;
}

std::vector<Aim> aims_of(const Outline& outline, std::size_t max_order) {
  const std::size_t factors = outline.factors();
  const std::size_t last = max_order >= factors ? outline.columns() : max_order;
  std::vector<Aim> aims;
  for (std::size_t order = 1; order <= last; ++order) {
    if (!outline.blocked || order <= 2) {
      aims.push_back({order, Aim::Words::kAll});
      continue;
    }
    if (order <= factors) aims.push_back({order, Aim::Words::kOfFactors});
    aims.push_back({order, Aim::Words::kWithBlock});
  }
  return aims;
}

Column filled_evenly(Column column, std::size_t size, std::uint32_t levels,
                     Random& random) {
  std::vector<std::size_t> counts(levels);
  for (const std::uint8_t level : column) ++counts[level];
  const std::vector<std::uint32_t> turns = random.order(levels);
  Column added;
  for (std::size_t height = 0; column.size() + added.size() < size; ++height) {
    for (const std::uint32_t level : turns) {
      if (counts[level] <= height && column.size() + added.size() < size) {
        added.push_back(static_cast<std::uint8_t>(level));
      }
    }
  }
  random.shuffle(added);
  column.insert(column.end(), added.begin(), added.end());
  return column;
}

Columns half_of(const Columns& columns, std::size_t branch) {
  Columns half;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (j == branch) continue;
    Column& cells = half.emplace_back();
    for (std::size_t run = 0; run < columns[j].size(); ++run) {
      if (columns[branch][run] == 0) cells.push_back(columns[j][run]);
    }
  }
  return half;
}

std::size_t forbidden_runs(const Outline& outline, const Columns& columns,
                           std::size_t step) {
  std::size_t count = 0;
  for (const Exclusion& exclusion : outline.exclusions) {
    for (std::size_t run = outline.kept_runs(); run < outline.runs;
         run += step) {
      count += exclusion.allows(columns, run) ? 0 : 1;
    }
  }
  return count;
}

}  // namespace aberration
