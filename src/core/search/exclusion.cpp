#include "core/search/exclusion.h"

#include <algorithm>

namespace aberration {

bool Exclusion::allows(const Columns& columns, std::size_t run) const {
  std::int32_t state = 0;
  for (std::size_t j = 0; j < factors.size() && state != kForbidden; ++j) {
    state = next[j][state * levels[j] + columns[factors[j]][run]];
  }
  return state != kForbidden;
}

void Exclusion::mend(Columns& columns, std::size_t run, Random& random) const {
  // The fewest changes that lead from each state to the end.
  std::vector<std::vector<std::uint32_t>> changes(factors.size() + 1, {0});
  const auto by_way_of = [&](std::size_t j, std::size_t state,
                             std::uint32_t level) {
    const std::int32_t target = next[j][state * levels[j] + level];
    if (target == kForbidden) return UINT32_MAX;
    return changes[j + 1][target] + (level != columns[factors[j]][run] ? 1 : 0);
  };
  for (std::size_t j = factors.size(); j-- > 0;) {
    changes[j].assign(next[j].size() / levels[j], UINT32_MAX);
    for (std::size_t i = 0; i < next[j].size(); ++i) {
      std::uint32_t& fewest = changes[j][i / levels[j]];
      fewest = std::min(fewest, by_way_of(j, i / levels[j], i % levels[j]));
    }
  }
  std::size_t state = 0;
  for (std::size_t j = 0; j < factors.size(); ++j) {
    for (const std::uint32_t level : random.order(levels[j])) {
      if (by_way_of(j, state, level) != changes[j][state]) continue;
      columns[factors[j]][run] = static_cast<std::uint8_t>(level);
      state = next[j][state * levels[j] + level];
      break;
    }
  }
}

std::uint64_t Exclusion::mending_cost() const {
  std::size_t edges = 0;
  for (const std::vector<std::int32_t>& layer : next) edges += layer.size();
  return 6 * edges + 60 * factors.size();
}

}  // namespace aberration
