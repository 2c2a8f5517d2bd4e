// The columns of a design that is wanted, their constraints, and the order in
// which their word counts matter.

#pragma once

#include <cstdint>
#include <vector>

#include "core/model/exclusion.h"
#include "core/model/main_effects.h"
#include "core/request/tuning.h"

namespace aberration {

// The search keeps a number for each pair of runs.
constexpr std::size_t kMaxPlannedRuns = 2000;
constexpr std::size_t kMaxPlannedFactors = 200;

struct Outline {
  // One per column: the factors, then the block if there is one.
  Levels levels;
  std::size_t runs = 0;
  bool blocked = false;
  // Only regular fractions will do. There are then no constraints.
  bool regular = false;
  // The highest order among the factors that counts.
  std::size_t max_order = 0;
  // An array of this strength is known to exist.
  std::size_t known_strength = 0;
  // The first runs of each column, which cannot change; often none.
  Columns kept;
  // No two share a factor.
  std::vector<Exclusion> exclusions;

  std::size_t columns() const { return levels.size(); }
  std::size_t factors() const { return levels.size() - (blocked ? 1 : 0); }
  Levels factor_levels() const {
    return {levels.begin(), levels.end() - (blocked ? 1 : 0)};
  }
  std::size_t kept_runs() const { return kept[0].size(); }

  std::size_t parameters() const { return parameter_count(levels); }
  bool is_supersaturated() const { return parameters() > runs; }

  // Null if the column is free.
  const Exclusion* exclusion_of(std::size_t column) const {
    return exclusion_with(exclusions, column);
  }

  // The factors with that many levels.
  FactorSet factors_with(std::uint32_t s) const;

  // The numbers of levels that the factors have, ascending.
  Levels distinct_levels() const;
};

// One of the word counts that designs are compared by, in turn.
struct Aim {
  enum class Words : std::uint8_t { kAll, kOfFactors, kWithBlock };
  std::size_t order;
  Words words;
};

// Orders 1 and 2 count the block as a factor. Later ones have the words among
// the factors first, then those with the block.
std::vector<Aim> aims_of(const Outline& outline, std::size_t max_order);

// Continues `column` to `size` cells, with its levels as even as can be.
Column filled_evenly(Column column, std::size_t size, std::uint32_t levels,
                     Random& random);

// The other columns, in the runs where column `branch` has level 0.
Columns half_of(const Columns& columns, std::size_t branch);

// Counts every `step`-th new run, once for each exclusion that it breaks.
std::size_t forbidden_runs(const Outline& outline, const Columns& columns,
                           std::size_t step);

}  // namespace aberration
