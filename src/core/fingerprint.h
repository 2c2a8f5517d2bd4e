#pragma once

#include <cstdint>

#include "context.h"
#include "design.h"

namespace aberration {

// A hash that no permutation of runs, factors or levels changes. Designs with
// different ones are not isomorphic; equal ones prove nothing.
std::uint64_t fingerprint(const Design& design, Context& context);

}  // namespace aberration
