// A tabu search for the greatest D, by changing one cell at a time.

#pragma once

#include "core/search/model_score.h"
#include "core/search/task.h"

namespace aberration {

// Leaves in `columns` the best that it meets for the first stage, also if time
// runs out. It climbs to the top, and goes on until `patience` steps in a row
// bring no gain or the task is spent. Kept runs and hard factors stay.
void exchange_cells(const ModelScale& scale, std::size_t patience,
                    Columns& columns, Task& task);

}  // namespace aberration
