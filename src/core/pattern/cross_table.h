// Contingency tables of one factor against others.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/design.h"
#include "core/base/fraction.h"

namespace aberration {

// How often each level of one factor meets each level combination of the other
// factors of a set. Only combinations that occur have a column.
class CrossTable {
 public:
  // Tabulates the factor at `position` of `set`. Buffers are reused.
  void fill(const Design& design, const FactorSet& set, std::size_t position);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return counts_.size() / rows_; }

  // Column by column.
  const std::vector<std::uint32_t>& counts() const { return counts_; }

  // A run that has the column's combination.
  std::size_t example_run(std::size_t column) const {
    return examples_[column];
  }

  // The mean of the rows - 1 squared canonical correlations.
  Fraction average_r2() const;

 private:
  std::size_t rows_ = 0;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> examples_;
  std::vector<std::uint32_t> column_of_run_;
  std::vector<std::uint32_t> renumbered_;
};

}  // namespace aberration
