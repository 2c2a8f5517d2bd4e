// Hadamard matrices from four circulant matrices, for orders that Paley's
// constructions miss.

#pragma once

#include "core/base/design.h"

namespace aberration {

bool has_goethals_seidel_matrix(std::size_t order);

// Of zeros and ones.
Columns goethals_seidel_matrix(std::size_t order);

}  // namespace aberration
