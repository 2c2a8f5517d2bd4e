// Settles a small request by going through all its orthogonal arrays.

#pragma once

#include <optional>

#include "core/search/score.h"
#include "core/search/task.h"

namespace aberration {

struct BestArray {
  // Empty if it is the `known` design.
  std::optional<Draft> draft;
  // False if some designs that tie with it had tables too large to compare.
  bool has_best_tables;
};

// The best of all designs by their words, and then as TieScore compares them.
// `known` is the best so far, with its `words`. Nothing if the request has
// constraints, or if listing the arrays would take more than `work`. Throws
// OutOfTime.
std::optional<BestArray> best_of_all(
    const Request& request, const Columns& known, const WordCounts& words,
    std::uint64_t work, const Deadline& deadline, Context& context);

}  // namespace aberration
