// The one search that completes and improves every draft.

#pragma once

#include <optional>

#include "core/search/score.h"
#include "core/search/task.h"

namespace aberration {

// Whether every column can be balanced under the group's symmetry.
bool suits(const Request& request, const Group& group);

// Finds the missing columns, and improves them until the task is spent; if none
// is missing, all columns. The result has the draft's symmetry, the kept runs,
// and no forbidden run.
Draft swap_search(const Request& request, Draft draft, Task& task);

// A large design's columns take far more than a task to find. From `patience`
// work on, this gives up on a draft that can no longer reach the `rival`.
std::optional<Draft> swap_search(const Request& request, Draft draft,
                                 const WordCounts& rival,
                                 std::uint64_t patience, Task& task);

}  // namespace aberration
