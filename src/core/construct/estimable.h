// Whether the data of a design can tell all main effects apart.

#pragma once

#include "core/base/context.h"
#include "core/construct/request.h"

namespace aberration {

// True is certain. False means that the model's determinant is a multiple of a
// prime near 2^28, which for all but one design in that many means zero.
bool is_estimable(const Request& request, const Columns& columns,
                  Context& context);

std::uint64_t estimability_cost(const Request& request);

}  // namespace aberration
