#include "core/model/layout.h"

#include <algorithm>
#include <map>

namespace aberration {

FactorSet Layout::hard_factors() const {
  FactorSet hard;
  for (std::uint32_t factor = 0; factor < plots.size(); ++factor) {
    if (is_hard(factor)) hard.push_back(factor);
  }
  return hard;
}

std::size_t Layout::stages() const {
  std::size_t last = 0;
  for (const Blocking& own : blockings) last = std::max(last, own.stage);
  return last + 1;
}

Groups Layout::cells_before(std::size_t stage, std::size_t runs) const {
  Groups cells(runs);
  for (const Blocking& own : blockings) {
    if (own.stage < stage) cells = refined(cells, own.blocks);
  }
  if (stage < stages()) return cells;
  for (const std::vector<double>& values : covariates) {
    std::map<double, std::uint32_t> known;
    Groups labels;
    for (const double value : values)
      labels.push_back(known.try_emplace(value, known.size()).first->second);
    cells = refined(cells, labels);
  }
  return cells;
}

bool Layout::holds_plots(const Columns& columns) const {
  for (const std::uint32_t factor : hard_factors()) {
    if (!is_fixed_within(plots[factor], labels_of(columns[factor])))
      return false;
  }
  return true;
}

Grid grid_of(const Layout& layout, std::size_t runs) {
  Grid grid = {{}, {static_cast<std::uint32_t>(runs)}};
  // Each run's place among the groups so far, in their order.
  Groups places(runs);
  bool is_even = true;
  for (const Blocking& own : layout.blockings) {
    std::uint32_t count = 0;
    for (RunList& group : members_of(places)) {
      Groups blocks;
      for (const std::uint32_t run : group) blocks.push_back(own.blocks[run]);
      for (const RunList& part : members_of(blocks)) {
        for (const std::uint32_t i : part) places[group[i]] = count;
        count += part.empty() ? 0 : 1;
      }
    }
    const auto size = static_cast<std::uint32_t>(runs / count);
    for (const RunList& part : members_of(places)) {
      is_even = is_even && part.size() == size;
    }
    grid.radices.insert(grid.radices.begin() + 1, grid.radices[0] / size);
    grid.radices[0] = size;
  }
  grid.order = sorted_by(places);
  if (!is_even) grid.radices.clear();
  return grid;
}

std::size_t group_count(const Groups& groups) {
  return *std::max_element(groups.begin(), groups.end()) + 1;
}

std::vector<RunList> members_of(const Groups& groups) {
  std::vector<RunList> members(group_count(groups));
  for (std::uint32_t run = 0; run < groups.size(); ++run) {
    members[groups[run]].push_back(run);
  }
  return members;
}

Groups refined(const Groups& groups, const Groups& labels) {
  const auto runs = static_cast<std::uint32_t>(groups.size());
  Groups firsts(runs);
  Groups first_with(group_count(labels), runs);
  for (const RunList& group : members_of(groups)) {
    for (const std::uint32_t run : group) {
      std::uint32_t& first = first_with[labels[run]];
      first = std::min(first, run);
      firsts[run] = first;
    }
    for (const std::uint32_t run : group) first_with[labels[run]] = runs;
  }
  Groups parts(runs);
  for (std::uint32_t run = 0, count = 0; run < runs; ++run) {
    parts[run] = firsts[run] == run ? count++ : parts[firsts[run]];
  }
  return parts;
}

bool is_fixed_within(const Groups& groups, const Groups& labels) {
  Groups label_of(group_count(groups));
  for (std::size_t run = 0; run < groups.size(); ++run) {
    label_of[groups[run]] = labels[run];
  }
  for (std::size_t run = 0; run < groups.size(); ++run) {
    if (label_of[groups[run]] != labels[run]) return false;
  }
  return true;
}

RunList sorted_by(const Groups& keys) {
  RunList order;
  for (const RunList& group : members_of(keys)) {
    order.insert(order.end(), group.begin(), group.end());
  }
  return order;
}

Groups treatments_of(const Columns& columns) {
  Groups treatments(columns[0].size());
  for (const Column& cells : columns)
    treatments = refined(treatments, labels_of(cells));
  return treatments;
}

Columns moved_runs(const Columns& columns, const RunList& from,
                   const RunList& to) {
  Columns moved = columns;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    for (std::size_t i = 0; i < from.size(); ++i) {
      moved[j][to[i]] = columns[j][from[i]];
    }
  }
  return moved;
}

}  // namespace aberration
