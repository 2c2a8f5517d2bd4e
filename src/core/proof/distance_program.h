// Delsarte's linear programme, in exact integers. Its unknowns are the numbers
// of pairs of runs with each profile, which must leave no word count negative.

#pragma once

#include <optional>
#include <vector>

#include "core/base/big_int.h"
#include "core/base/context.h"
#include "core/request/outline.h"

namespace aberration {

// Takes the aims in turn: minimum(), then fix(), then the next aim.
class DistanceProgram {
 public:
  DistanceProgram(const Outline& outline, const std::vector<Aim>& aims);

  // Rounded up. Nothing if the programme is too large, or has taken too long.
  std::optional<BigInt> minimum(Context& context);

  // Some design has this value, and the values fixed before.
  void fix(const BigInt& value) { waiting_.push_back(value); }

 private:
  // Stands for (row[0] - the sum of row[j] * x_j) / divisor_, where the x_j are
  // zero at the current vertex.
  using Row = std::vector<BigInt>;

  void hold_at(const BigInt& value, Context& context);
  bool optimise(int sign, Context& context);
  void pivot(std::size_t row, std::size_t column);

  // Rows that may not be negative, and those of the aims, the current one last.
  std::vector<Row> limits_;
  std::vector<Row> aims_;
  // Fixed values cost nothing until a minimum is asked for.
  std::vector<BigInt> waiting_;
  BigInt divisor_ = 1;
  std::size_t updates_ = 0;
};

}  // namespace aberration
