// How a design aliases a model with the second-order terms: the interactions of
// two factors, and the squares. A quantitative factor counts by its slope.

#pragma once

#include "core/request/request.h"

namespace aberration {

// From the best. Main effects are clear if they are orthogonal to all
// second-order terms and to all blocks.
enum class Clarity : std::uint8_t { kOrthogonal, kClear, kAliased };

// Changing one factor at a time is orthogonal too, but of little use. So
// kOrthogonal needs each slope to have this share of the most information.
constexpr double kLeastSpread = 0.5;

class SecondOrder {
 public:
  // The request must outlast this.
  explicit SecondOrder(const Request& request);

  // The sums of squared canonical correlations with the second-order terms in
  // its factors that the model leaves out: of its main effects, and of its
  // other terms. Empty without a quantitative factor, or if that would take too
  // long.
  Vector aliasing(const Columns& columns, Work& work) const;

  // Not looked into without a quantitative factor or the demand.
  Clarity clarity(const Columns& columns, Work& work) const;

 private:
  using Basis = std::vector<Vector>;

  Basis columns_of(const Effect& effect, const Columns& columns) const;
  Basis basis_of(const Effect& effect, const Columns& columns,
                 Work& work) const;

  const Request& request_;
  bool is_wanted_ = false;
  std::vector<Effect> main_effects_;
  std::vector<Effect> terms_;
  std::vector<Effect> left_out_;
};

}  // namespace aberration
