// Upper bounds on the D of a model. They ignore exclusions and kept runs.

#pragma once

#include "core/request/request.h"

namespace aberration {

// The logarithm of a bound on D given the blockings up to that stage. It can be
// lower among the designs that are orthogonal to those of the earlier stages.
double log_d_bound(const Request& request, std::size_t stage,
                   bool is_orthogonal_before, Context& context);

}  // namespace aberration
