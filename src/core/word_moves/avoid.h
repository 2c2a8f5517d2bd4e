// Brings drafts in line with the exclusions.

#pragma once

#include "core/request/task.h"

namespace aberration {

// Renames levels and trades like columns, which changes no word count, so that
// few runs are forbidden. The draft loses its symmetry.
void relabel_around_exclusions(const Outline& outline, Draft& draft,
                               Task& task);

// Gives the draft all constrained columns, and changes the runs that are
// forbidden. The draft's group must leave the levels of those columns alone.
// Returns the work that it took.
std::uint64_t mend_forbidden_runs(const Outline& outline, Draft& draft,
                                  Random& random);

}  // namespace aberration
