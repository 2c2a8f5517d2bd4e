// Annealing for the greatest D, by swapping whole runs between blocks.

#pragma once

#include "core/search/model_score.h"
#include "core/search/task.h"

namespace aberration {

// Leaves in `columns` the best that it meets for that stage, also if time runs
// out. It cools for `work`, from `heat` (0 to 1), and then climbs to the top.
// The earlier stages, kept runs and hard factors stay as they are.
void interchange_runs(const ModelScale& scale, std::size_t stage, double heat,
                      std::uint64_t work, Columns& columns, Task& task);

}  // namespace aberration
