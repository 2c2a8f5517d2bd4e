// Searches over the designs without repeated runs. The strength must allow the
// number of runs, and the full factorial must have fewer than 2^31 points.
// Running out of time is an Error of kind "time_limit".

#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "core/base/fraction.h"
#include "core/counting/spectrum.h"

namespace aberration {

struct DesignSpace {
  Levels levels;
  std::size_t runs;
  std::size_t strength;
};

// The points of a design with the given counts.
std::optional<std::vector<std::uint32_t>> find_subset(
    const DesignSpace& space, const std::vector<TermCounts>& given,
    const Deadline& deadline, Context& context);

// The number of designs for each vector of counts that the term can have.
using CountTally = std::map<std::vector<std::int32_t>, BigInt>;
CountTally admissible_counts(const DesignSpace& space, const Term& term,
                             const Deadline& deadline, Context& context);

}  // namespace aberration
