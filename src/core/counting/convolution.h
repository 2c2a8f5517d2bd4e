// For s^m designs with s prime. A table has a row per term, in the order of
// term_at(), and s columns; it is stored row by row.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/base/design.h"

namespace aberration {

using TermTable = std::vector<std::int64_t>;

// The counts of every term.
TermTable all_counts(const Design& design, Context& context);

// The residuals r of counts whose rows all sum to the same n. The number of
// terms times n^2 must be below 2^53.
TermTable convolution_residuals(const TermTable& counts, std::size_t s,
                                Context& context);

}  // namespace aberration
