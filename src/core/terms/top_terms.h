// The most aliased terms, in bounded memory.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/terms/terms.h"

namespace aberration {

// All that a mean aberration depends on, besides the number of runs.
struct MeanKey {
  std::uint64_t levels;
  std::uint64_t square_sum;
};

bool is_balanced(MeanKey key, std::uint64_t runs);

// -1, 0 or 1 as a's mean aberration is below, equal to or above b's.
int compare_means(MeanKey a, MeanKey b, std::uint64_t runs);

// The `top` terms with the largest mean aberrations, largest first and equal
// ones in the order of results.
std::vector<Term> top_terms(const Design& design,
                            const std::vector<std::size_t>& orders,
                            std::size_t top, bool nonzero, Context& context);

}  // namespace aberration
