// What a design for a model is judged by. With M its information matrix, a
// criterion is det(M) or, for some weights W, the trace of M^-1 W.

#pragma once

#include <string_view>
#include <vector>

#include "core/model/exclusion.h"
#include "core/model/symmetric.h"

namespace aberration {

// All that the weights may depend on.
struct Estimand {
  const Model& model;
  const std::vector<Exclusion>& exclusions;
  std::size_t runs;
  bool has_fixed_blocks;
};

struct ModelCriterion {
  // As `criterion` has it in R, and as a plan prints it.
  std::string_view name;
  std::string_view label;
  // W, for the model's basis(). With fixed blocks, the intercept is their mean.
  // Null for the determinant.
  Symmetric (*weights)(const Estimand&, Work&);
  // Whether its value is the trace, and not one over it.
  bool is_variance;
};

// D is the first.
const std::vector<ModelCriterion>& criteria();

}  // namespace aberration
