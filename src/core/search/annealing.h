// Annealing among the designs that have a CyclicSymmetry.

#pragma once

#include "core/search/cyclic_symmetry.h"
#include "core/search/task.h"

namespace aberration {

// The best that it meets until the task is spent.
Columns anneal(const Request& request, CyclicSymmetry symmetry, Task& task);

}  // namespace aberration
