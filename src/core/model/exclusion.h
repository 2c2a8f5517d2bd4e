// The combinations of levels that some factors may take.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/design.h"
#include "core/base/random.h"

namespace aberration {

// A decision diagram, so that its size follows the rule and not the number of
// combinations. From state 0, a run's level l of factors[j] leads from state i
// to next[j][i * levels[j] + l]. It is allowed if it never meets kForbidden.
// Every state has a way on, and the last factor leads to state 0.
struct Exclusion {
  static constexpr std::int32_t kForbidden = -1;

  FactorSet factors;
  Levels levels;
  std::vector<std::vector<std::int32_t>> next;
  // It has one quantitative factor, and only forbids the settings of kept runs.
  bool is_interval = false;
  // If it depends on the layout, each run starts from a state of its own. State
  // 0 then allows what any of those does.
  std::vector<std::int32_t> starts{};

  std::int32_t start(std::size_t run) const {
    return starts.empty() ? 0 : starts[run];
  }

  bool allows(const Columns& columns, std::size_t run) const;
  bool allows(const Column& cells, std::size_t run) const;

  // Changes as few cells of the run as will make it allowed.
  void mend(Columns& columns, std::size_t run, Random& random) const;

  // The same for a run's levels, without changing the factors that are fixed.
  // False if that cannot be done.
  bool mend(Column& cells, std::size_t run, const std::vector<bool>& is_fixed,
            Random& random) const;

  std::uint64_t mending_cost() const;
};

// Null if the factor is free.
const Exclusion* exclusion_with(const std::vector<Exclusion>& exclusions,
                                std::size_t factor);

}  // namespace aberration
