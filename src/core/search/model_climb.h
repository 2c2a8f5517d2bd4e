// Improves a draft for a model, by all the moves that its layout allows.

#pragma once

#include "core/search/model_score.h"
#include "core/search/task.h"

namespace aberration {

// The result is no worse in D, also if time runs out.
void raise_d(const ModelScale& scale, Columns& columns, Task& task);

}  // namespace aberration
