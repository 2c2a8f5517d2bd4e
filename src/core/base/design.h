// A design as bytes, and sets of its factors.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace aberration {

// 255 times the square of kMaxRuns fits a signed 64-bit integer.
constexpr std::size_t kMaxRuns = 50000000;
constexpr std::size_t kMaxFactors = 10000;
constexpr std::uint32_t kMaxLevels = 255;

// Columns are padded to this many runs, so that kernels need no tail loop.
constexpr std::size_t kRunBlock = 128;

using Levels = std::vector<std::uint32_t>;
using FactorSet = std::vector<std::uint32_t>;

// A column's cells, from 0, and a design as its columns.
using Column = std::vector<std::uint8_t>;
using Columns = std::vector<Column>;

// Cells that someone else owns: column by column, coded from 0.
struct DesignView {
  const std::uint8_t* cells;
  std::size_t runs;
  const Levels* levels;
};

// A checked copy of a design. The padding is zeros, which fall on level 0 of
// every term; kernels count the other levels only.
class Design {
 public:
  explicit Design(const DesignView& view);

  Design select(const FactorSet& factors) const;

  std::size_t runs() const { return runs_; }
  std::size_t padded_runs() const { return padded_runs_; }
  std::size_t factors() const { return levels_.size(); }
  const Levels& levels() const { return levels_; }
  const std::uint8_t* column(std::size_t factor) const {
    return cells_.data() + factor * padded_runs_;
  }

 private:
  Design(std::size_t runs, Levels levels);

  std::size_t runs_;
  std::size_t padded_runs_;
  Levels levels_;
  std::vector<std::uint8_t> cells_;
};

// Of as many of the first columns as there are `levels`.
Design design_of(const Columns& columns, const Levels& levels);

// The distinct values of a column, ascending.
struct ByteLevels {
  std::array<std::uint8_t, 256> values;
  std::size_t count;
};

// Replaces each cell by the rank of its value.
ByteLevels code_bytes(std::uint8_t* cells, std::size_t runs);

// The number of points of the full factorial; may be infinite.
double full_factorial_size(const Levels& levels);

// The index of each run in the full factorial of `factors`, the first of them
// varying fastest. That factorial must have fewer than 2^32 points.
std::vector<std::uint32_t> point_indices(const Design& design,
                                         const FactorSet& factors);

// The set 0, 1, ..., size - 1.
FactorSet first_set(std::size_t size);

// Steps to the next subset of 0..factors-1 in lexicographic order.
bool next_set(FactorSet& set, std::size_t factors);

double binomial(std::size_t total, std::size_t chosen);

}  // namespace aberration
