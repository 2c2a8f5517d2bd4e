#pragma once

#include "context.h"
#include "design.h"
#include "measures.h"
#include "table_rows.h"

namespace aberration {

// How many terms of one order have each value of the measure.
Table aberration_table(const Design& design, std::size_t order, Measure measure,
                       Context& context);

// n^2 A_order, as the sum of the orbit aberrations of the terms.
BigInt sum_of_terms(const Design& design, std::size_t order, Context& context);

}  // namespace aberration
