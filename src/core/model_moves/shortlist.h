// The candidates that a design most lacks. Trading a run u for x multiplies the
// determinant by at most 1 + x'Ax - u'Au, so only those with a high variance
// can gain.

#pragma once

#include "core/model/information.h"

namespace aberration {

// What adding each of these points would gain, in a mean block.
Vector gains_of_adding(const Information& information, const Inverse& inverse,
                       const RunList& points, Work& work);

// The same for the loss by dropping a run with that row.
double loss_of_dropping(const Inverse& inverse, const Entries& row);

// Leaves the `count` items with the greatest values, in their own order.
void keep_greatest(RunList& items, const Vector& values, std::size_t count);

}  // namespace aberration
