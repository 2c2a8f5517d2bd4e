// All that a plan must meet.

#pragma once

#include <algorithm>
#include <optional>

#include "core/model/criteria.h"
#include "core/model/layout.h"
#include "core/request/outline.h"

namespace aberration {

// Its columns are the factors alone: any blocks are in the layout.
struct Request : Outline {
  Layout layout{};
  // With a model, the criterion goes before the words. Without, the layout has
  // one blocking at most.
  std::optional<Model> model{};
  const ModelCriterion* criterion = criteria().data();
  // Without a model: whether the worst term goes before the words.
  bool worst_first = false;
  // With one: whether clear main effects go before the criterion.
  bool demands_clear = false;
  // If not empty, the design has these runs, and only their order is open.
  Columns given{};

  // Whether its runs are chosen from the model's points.
  bool has_candidates() const {
    return model && model->points() != nullptr && given.empty();
  }

  // Whether what is forbidden depends on the layout.
  bool has_local_exclusion() const {
    return std::any_of(
        exclusions.begin(), exclusions.end(),
        [](const Exclusion& own) { return !own.starts.empty(); });
  }
};

// With the first blocking as a last column, which is how words see it.
Outline with_block_column(const Request& request);

// The other way: for the main effects of its factors, in these blocks.
Request main_effects_in(const Outline& outline, const Groups& blocks);

// The levels of an array's column: for a free slope, its two ends.
Column levels_in_use(const Request& request, std::uint32_t factor);

// Whether the layout is one blocking that could be a column: up to kMaxLevels
// equal blocks, without whole plots.
bool has_plain_blocks(const Request& request);

}  // namespace aberration
