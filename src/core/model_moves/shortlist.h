// The few candidates that are worth a search from a design.

#pragma once

#include "core/model/information.h"

namespace aberration {

// About `length` of the `open` points: for each of the runs those that would
// best replace it, and those that the design lacks most. The first refine it,
// and the others lead away.
RunList shortlist_of(const Information& information, const Inverse& inverse,
                     const Columns& columns, const RunList& runs,
                     const RunList& open, std::size_t length, Work& work);

// Up to `count` of the runs: those that would be missed least.
RunList spare_runs(const Information& information, const Inverse& inverse,
                   const Columns& columns, const RunList& runs,
                   std::size_t count, Work& work);

}  // namespace aberration
