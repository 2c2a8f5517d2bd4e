// What the data of a design can tell about its main effects.

#pragma once

#include "core/base/context.h"
#include "core/base/design.h"

namespace aberration {

// Of the model with the mean and all main effects.
std::size_t parameter_count(const Levels& levels);

// True is certain. False means that the model's determinant is a multiple of a
// prime near 2^28, which for all but one design in that many means zero.
bool is_estimable(const Levels& levels, const Columns& columns,
                  Context& context);

// The logarithm of their D-efficiency: minus infinity if X'X is singular.
double log_efficiency(const Levels& levels, const Columns& columns,
                      Context& context);

// Of either.
std::uint64_t estimability_cost(const Levels& levels, std::size_t runs);

}  // namespace aberration
