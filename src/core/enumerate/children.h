// The arrays with one more factor that a parent accounts for.
//
// Of the factors with as many levels as the new one, a child has one that comes
// first, up to its symmetries: by score, then by colour, then by place in the
// canonical form. A child is accepted if that is the new factor, and no sibling
// before it is isomorphic. So every class comes from just one class of parents,
// and parents need not know of each other.

#pragma once

#include <cstdint>
#include <vector>

#include "core/enumerate/canonical_form.h"

namespace aberration {

constexpr std::size_t kMaxEnumeratedRuns = 2048;

struct NewFactor {
  std::uint32_t levels;
  // At most one more than the parent has factors.
  std::size_t strength;
};

// The new column of each child, one after the other. The parent must have the
// strength, or be a repeated full factorial.
std::vector<std::uint8_t> new_columns(const DesignView& parent,
                                      const NewFactor& factor,
                                      Canonizer& canonizer, const Meter& meter);

}  // namespace aberration
