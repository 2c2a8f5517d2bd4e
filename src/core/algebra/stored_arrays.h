// Orthogonal arrays that no construction here gives. tools/find_arrays found
// them by long searches.

#pragma once

#include <vector>

#include "core/base/design.h"

namespace aberration {

std::vector<Columns> stored_arrays(std::size_t runs);

}  // namespace aberration
