// The least aliased choice of columns of an array.

#pragma once

#include "core/choose/column_objective.h"

namespace aberration {

struct BestColumns {
  // In the order of the wanted levels.
  FactorSet columns;
  bool optimal;
};

// The array must have enough columns of each wanted number of levels.
BestColumns best_columns(const Design& array, const Levels& wanted,
                         Criterion criterion, std::size_t max_order,
                         const Deadline& deadline, Context& context);

}  // namespace aberration
