// Walks among designs of one structure, such as the ways to assign factors to
// the columns of an array. Each design is scored from scratch.

#pragma once

#include <functional>

#include "core/search/model_score.h"

namespace aberration {

// Changes a design, or returns false.
using Proposal = std::function<bool(Columns&)>;

// Takes every proposal that is allowed and not for the worse, for that much
// work. Words count only at a D that is as good as the `target`.
void walk_designs(const ModelScale& scale, const Vector& target,
                  const Proposal& propose, std::uint64_t length,
                  Columns& columns, Work& work);

// Trades two like columns, or two levels of one. That changes no word count.
bool reassign_factors(const Request& request, Columns& columns, Random& random);

}  // namespace aberration
