// Settles a small request by going through all its orthogonal arrays.

#pragma once

#include <optional>

#include "core/search/score.h"
#include "core/search/task.h"

namespace aberration {

// The orders from 1 in which a design has no words, the block's included.
std::size_t strength_of(const Request& request, const WordCounts& words);

// The least aliased array of that strength, which must have one. Nothing if the
// request has constraints, or if that would take more than `work`.
std::optional<Draft> best_of_all(const Request& request, std::size_t strength,
                                 std::uint64_t work, Context& context);

}  // namespace aberration
