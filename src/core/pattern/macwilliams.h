// From the distances between runs to word counts.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/pattern/gwlp.h"

namespace aberration {

// The factors that have one number of levels.
struct FactorGroup {
  std::uint32_t levels;
  FactorSet factors;
};

// By ascending size: the transform is cheapest with the largest group last.
std::vector<FactorGroup> group_factors(const Levels& levels);

// A profile holds, for each group, the number of its factors in which two runs
// differ. Profile i is distances[i * groups, (i + 1) * groups), and pairs[i]
// ordered pairs of runs have it.
struct Profiles {
  std::vector<std::uint32_t> distances;
  std::vector<std::uint64_t> pairs;
};

// Adds to words[k - 1] the coefficient of z^k in the sum over profiles of
// pairs * the product over groups of (1 + (s - 1) z)^(size - d) (1 - z)^d.
void add_macwilliams(const Design& design,
                     const std::vector<FactorGroup>& groups,
                     const Profiles& profiles, WordCounts& words,
                     Context& context);

}  // namespace aberration
