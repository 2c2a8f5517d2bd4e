// The same sum as add_macwilliams(), for profiles that hardly ever repeat.

#pragma once

#include "core/pattern/macwilliams.h"

namespace aberration {

// Whether the profiles can be many, and the orders are few enough for 128 bits.
bool suits_power_sums(const Design& design,
                      const std::vector<FactorGroup>& groups,
                      std::size_t max_order);

void add_power_sums(const std::vector<FactorGroup>& groups,
                    const Profiles& profiles, WordCounts& words,
                    Context& context);

}  // namespace aberration
