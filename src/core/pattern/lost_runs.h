// The GWLP of a design without some of its runs.

#pragma once

#include <cstdint>
#include <vector>

#include "core/pattern/gwlp.h"

namespace aberration {

struct Loss {
  std::vector<std::uint32_t> runs;
  // Of the remaining runs, with the levels of the whole design.
  WordCounts words;
};

// The `top` sets of `count` runs whose loss leaves the least aberration, or all
// for 0. Ties are in the order of the runs.
std::vector<Loss> least_losses(const Design& design, std::size_t count,
                               std::size_t max_order, std::size_t top,
                               Context& context);

}  // namespace aberration
