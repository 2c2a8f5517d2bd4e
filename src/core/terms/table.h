// The distribution of a measure over the terms of an order.

#pragma once

#include "core/base/context.h"
#include "core/base/design.h"
#include "core/terms/measures.h"
#include "core/terms/table_rows.h"

namespace aberration {

// How many terms of one order have each value of the measure.
Table aberration_table(const Design& design, std::size_t order, Measure measure,
                       Context& context);

// n^2 A_order, as the sum of the orbit aberrations of the terms.
BigInt sum_of_terms(const Design& design, std::size_t order, Context& context);

}  // namespace aberration
