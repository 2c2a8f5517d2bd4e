#include <algorithm>
#include <functional>
#include <utility>

#include "core/choose/column_search.h"

namespace aberration {
namespace {

// False if the choice has that column already.
bool replace(FactorSet& columns, std::size_t slot, std::uint32_t column) {
  if (std::find(columns.begin(), columns.end(), column) != columns.end())
    return false;
  columns[slot] = column;
  std::sort(columns.begin(), columns.end(), std::greater<>());
  return true;
}

bool could_improve(const ColumnObjective& objective, const FactorSet& columns,
                   const ColumnScore& score, Context& context) {
  const auto value_in = [&](std::size_t number) {
    const Layer& layer = objective.layers()[number];
    std::int64_t value = 0;
    objective.for_each_subset(columns.data(), columns.size(), layer.order, 0, 0,
                              [&](std::size_t index) {
                                value =
                                    layer.combine(value, layer.values[index]);
                                context.tick(2);
                              });
    return value;
  };
  return objective.compare_bound(value_in, score) < 0;
}

}  // namespace

ColumnChoice exchange_search(const ColumnObjective& objective,
                             const std::vector<Slot>& slots,
                             const FactorSet& start, std::minstd_rand& random,
                             const Deadline& deadline, Context& context) {
  FactorSet trial = start;
  for (std::size_t shakes = 2 + random() % slots.size(); shakes > 0; --shakes) {
    const std::size_t slot = random() % slots.size();
    replace(
        trial, slot,
        slots[slot].first + random() % (slots[slot].end - slots[slot].first));
  }
  ColumnChoice current = {trial, objective.score(trial, context)};
  for (std::size_t slot = 0, idle = 0; idle < slots.size();
       slot = (slot + 1) % slots.size(), ++idle) {
    for (std::uint32_t column = slots[slot].first; column < slots[slot].end;
         ++column) {
      if (deadline.passed()) return current;
      trial = current.columns;
      if (!replace(trial, slot, column) ||
          !could_improve(objective, trial, current.score, context)) {
        continue;
      }
      ColumnScore score = objective.score(trial, context);
      if (score < current.score) {
        current = {trial, std::move(score)};
        idle = 0;
      }
    }
  }
  return current;
}

}  // namespace aberration
