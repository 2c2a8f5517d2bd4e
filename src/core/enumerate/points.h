// A design as its distinct runs, which spares searches the swaps of equal ones.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/design.h"

namespace aberration {

// The image of each index.
using Permutation = std::vector<std::uint32_t>;

struct Points {
  Levels levels;
  // Point by point.
  std::vector<std::uint8_t> cells;
  // Only points of equal weight can change places. Usually their repeats.
  std::vector<std::uint32_t> weights;

  std::size_t size() const { return weights.size(); }
  std::size_t factors() const { return levels.size(); }
  const std::uint8_t* point(std::size_t index) const {
    return cells.data() + index * factors();
  }
};

struct SortedRuns {
  // Ascending.
  Points points;
  // The design's runs, point by point.
  Permutation runs;
  // Where each point begins in `runs`, and then where the last one ends.
  std::vector<std::uint32_t> starts;
};

// The points have the design's factors in the given order.
SortedRuns sort_runs(const DesignView& design, const FactorSet& factors);

}  // namespace aberration
