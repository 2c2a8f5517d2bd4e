// Subspaces of GF(p)^k that meet only in zero. The linear forms in one of
// dimension d make a column with p^d levels, and the columns are orthogonal.

#pragma once

#include "core/base/design.h"
#include "core/base/work.h"

namespace aberration {

// A column for each of the `levels`, which like the `runs` are powers of one
// prime. They are orthogonal unless `work` is spent first.
Columns subspace_columns(const Levels& levels, std::size_t runs, Work& work);

}  // namespace aberration
