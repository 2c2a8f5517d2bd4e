// Hadamard matrices, with cells 0 and 1: any two columns agree in half the
// rows.

#pragma once

#include "core/base/work.h"

namespace aberration {

// Whether Paley's two constructions, twin prime powers, doubling or four
// circulants reach that order.
bool has_hadamard_matrix(std::size_t order);

// One of those that they reach, at random.
Columns hadamard_matrix(std::size_t order, Work& work);

}  // namespace aberration
