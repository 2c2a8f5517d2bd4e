// Annealing among the designs that have a CyclicSymmetry.

#pragma once

#include "core/request/task.h"
#include "core/word_moves/cyclic_symmetry.h"

namespace aberration {

// The best that it meets until the task is spent.
Columns anneal(const Outline& outline, CyclicSymmetry symmetry, Task& task);

}  // namespace aberration
