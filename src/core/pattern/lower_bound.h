// The least word count that a size allows.

#pragma once

#include <cstdint>

#include "core/base/context.h"
#include "core/base/fraction.h"

namespace aberration {

// A lower bound on the sum, over all sets of `order` factors, of the words
// within the set, those of lower orders included.
BigInt spread_words(std::uint64_t runs, const Levels& levels, std::size_t order,
                    Context& context);

// A lower bound on A_order for designs of strength order - 1.
Fraction gwlp_lower_bound(std::uint64_t runs, const Levels& levels,
                          std::size_t order, Context& context);

}  // namespace aberration
