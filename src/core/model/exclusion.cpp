#include "core/model/exclusion.h"

#include <algorithm>

namespace aberration {
namespace {

template <typename LevelOf>
bool has_way(const Exclusion& exclusion, std::size_t run,
             const LevelOf& level_of) {
  std::int32_t state = exclusion.start(run);
  for (std::size_t j = 0; j < exclusion.factors.size(); ++j) {
    state = exclusion.next[j][state * exclusion.levels[j] +
                              level_of(exclusion.factors[j])];
    if (state == Exclusion::kForbidden) return false;
  }
  return true;
}

}  // namespace

bool Exclusion::allows(const Columns& columns, std::size_t run) const {
  return has_way(*this, run,
                 [&](std::size_t factor) { return columns[factor][run]; });
}

bool Exclusion::allows(const Column& cells, std::size_t run) const {
  return has_way(*this, run, [&](std::size_t factor) { return cells[factor]; });
}

void Exclusion::mend(Columns& columns, std::size_t run, Random& random) const {
  Column own(columns.size());
  for (const std::uint32_t factor : factors) own[factor] = columns[factor][run];
  mend(own, run, std::vector<bool>(columns.size()), random);
  for (const std::uint32_t factor : factors) columns[factor][run] = own[factor];
}

bool Exclusion::mend(Column& cells, std::size_t run,
                     const std::vector<bool>& is_fixed, Random& random) const {
  // The fewest changes that lead from each state to the end.
  std::vector<std::vector<std::uint32_t>> changes(factors.size() + 1, {0});
  const auto by_way_of = [&](std::size_t j, std::size_t state,
                             std::uint32_t level) {
    const std::int32_t target = next[j][state * levels[j] + level];
    const bool is_change = level != cells[factors[j]];
    if (target == kForbidden || changes[j + 1][target] == UINT32_MAX ||
        (is_change && is_fixed[factors[j]])) {
      return UINT32_MAX;
    }
    return changes[j + 1][target] + (is_change ? 1 : 0);
  };
  for (std::size_t j = factors.size(); j-- > 0;) {
    changes[j].assign(next[j].size() / levels[j], UINT32_MAX);
    for (std::size_t i = 0; i < next[j].size(); ++i) {
      std::uint32_t& fewest = changes[j][i / levels[j]];
      fewest = std::min(fewest, by_way_of(j, i / levels[j], i % levels[j]));
    }
  }
  std::size_t state = start(run);
  if (changes[0][state] == UINT32_MAX) return false;
  for (std::size_t j = 0; j < factors.size(); ++j) {
    for (const std::uint32_t level : random.order(levels[j])) {
      if (by_way_of(j, state, level) != changes[j][state]) continue;
      cells[factors[j]] = static_cast<std::uint8_t>(level);
      state = next[j][state * levels[j] + level];
      break;
    }
  }
  return true;
}

std::uint64_t Exclusion::mending_cost() const {
  std::size_t edges = 0;
  for (const std::vector<std::int32_t>& layer : next) edges += layer.size();
  return 6 * edges + 60 * factors.size();
}

const Exclusion* exclusion_with(const std::vector<Exclusion>& exclusions,
                                std::size_t factor) {
  for (const Exclusion& exclusion : exclusions) {
    const FactorSet& own = exclusion.factors;
    if (std::count(own.begin(), own.end(), factor) > 0) return &exclusion;
  }
  return nullptr;
}

}  // namespace aberration
