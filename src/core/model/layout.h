// The units that take the runs: days, plots, rows and columns.

#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/design.h"

namespace aberration {

// Each run's group, from 0. None is empty.
using Groups = std::vector<std::uint32_t>;
using RunList = std::vector<std::uint32_t>;

struct Blocking {
  Groups blocks;
  // Designs are compared by their merit given the blockings of stage 0, then
  // given those up to stage 1, and so on.
  std::size_t stage = 0;
};

struct Layout {
  // A blocking comes before those that are nested in it.
  std::vector<Blocking> blockings;
  // For each factor, the whole plots within which it is fixed; mostly none.
  std::vector<Groups> plots;
  // Given if blocks are random, which they are where there are whole plots.
  std::optional<double> variance_ratio;
  // A number for each run. Their slopes are fixed, and removed in the last
  // stage. There is then a blocking, if only of one block.
  std::vector<std::vector<double>> covariates{};

  // Whether fixed effects of the units take the place of the intercept.
  bool has_fixed_part() const {
    return !covariates.empty() || (!blockings.empty() && !variance_ratio);
  }

  bool is_hard(std::size_t factor) const {
    return !plots.empty() && !plots[factor].empty();
  }
  FactorSet hard_factors() const;
  std::size_t stages() const;

  // The groups of runs that are alike in all that comes before that stage.
  Groups cells_before(std::size_t stage, std::size_t runs) const;

  // Whether each hard factor is fixed within its whole plots.
  bool holds_plots(const Columns& columns) const;
};

// A layout in which each blocking splits the groups of those before it evenly.
// The runs in `order` are then numbered by a digit for each.
struct Grid {
  RunList order;
  // From the fastest digit, which counts the runs that share all blocks. Empty
  // if the layout is not so even.
  std::vector<std::uint32_t> radices;
};

Grid grid_of(const Layout& layout, std::size_t runs);

std::size_t group_count(const Groups& groups);
std::vector<RunList> members_of(const Groups& groups);

// Splits the `groups` by further labels, and numbers the parts as they appear.
Groups refined(const Groups& groups, const Groups& labels);

// Whether all runs of a group have one label.
bool is_fixed_within(const Groups& groups, const Groups& labels);

inline Groups labels_of(const Column& cells) {
  return {cells.begin(), cells.end()};
}

// The numbers from 0, in the stable order of their keys.
RunList sorted_by(const Groups& keys);

// The same by several keys, of which the first matters most.
template <typename Key>
RunList sorted_by_keys(const std::vector<Key>& keys, std::size_t runs) {
  RunList order = first_set(runs);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) {
                     for (const Key& key : keys) {
                       if (key[a] != key[b]) return key[a] < key[b];
                     }
                     return false;
                   });
  return order;
}

// Numbers the different runs as they appear.
Groups treatments_of(const Columns& columns);

// Puts run from[i] in the place of run to[i].
Columns moved_runs(const Columns& columns, const RunList& from,
                   const RunList& to);

}  // namespace aberration
