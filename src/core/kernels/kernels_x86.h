// The kernels that need POPCNT or AVX2.

#pragma once

#include <vector>

#include "core/kernels/kernels.h"

namespace aberration {

// Appends the x86 kernels that this processor supports; none on other ones.
void append_x86_kernels(std::vector<Kernels>& kernels);

}  // namespace aberration
