// A quick way to tell that designs are not isomorphic.

#pragma once

#include <cstdint>

#include "core/base/context.h"
#include "core/base/design.h"

namespace aberration {

// A hash that no permutation of runs, factors or levels changes. Designs with
// different ones are not isomorphic; equal ones prove nothing.
std::uint64_t fingerprint(const Design& design, Context& context);

}  // namespace aberration
