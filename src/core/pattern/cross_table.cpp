#include "core/pattern/cross_table.h"

#include <map>
#include <numeric>

#include "core/base/error.h"

namespace aberration {
namespace {

constexpr std::uint32_t kUnseen = UINT32_MAX;
constexpr double kMaxCells = 1 << 26;

std::size_t checked_cells(std::size_t columns, std::size_t rows) {
  const double cells = static_cast<double>(columns) * static_cast<double>(rows);
  if (cells > kMaxCells) {
    throw Error("too_large", "A set of factors needs a table of " +
                                 format_count(cells) + " cells; the limit is " +
                                 format_count(kMaxCells) +
                                 ".\nAsk for a lower order.");
  }
  return columns * rows;
}

}  // namespace

void CrossTable::fill(const Design& design, const FactorSet& set,
                      std::size_t position) {
  const std::size_t runs = design.runs();
  column_of_run_.assign(runs, 0);
  examples_.assign(1, 0);
  for (std::size_t i = 0; i < set.size(); ++i) {
    if (i == position) continue;
    const std::uint32_t s = design.levels()[set[i]];
    const std::uint8_t* cells = design.column(set[i]);
    renumbered_.assign(checked_cells(examples_.size(), s), kUnseen);
    for (std::uint32_t run = 0; run < runs; ++run) {
      column_of_run_[run] = column_of_run_[run] * s + cells[run];
      renumbered_[column_of_run_[run]] = run;
    }
    // Columns ascend, so that equal projections give equal tables.
    examples_.clear();
    for (std::uint32_t& entry : renumbered_) {
      if (entry == kUnseen) continue;
      examples_.push_back(entry);
      entry = static_cast<std::uint32_t>(examples_.size() - 1);
    }
    for (std::uint32_t& column : column_of_run_) column = renumbered_[column];
  }
  rows_ = design.levels()[set[position]];
  counts_.assign(checked_cells(examples_.size(), rows_), 0);
  const std::uint8_t* cells = design.column(set[position]);
  for (std::size_t run = 0; run < runs; ++run) {
    ++counts_[column_of_run_[run] * rows_ + cells[run]];
  }
}

// Their sum is that of count^2 / (row total * column total), less 1.
Fraction CrossTable::average_r2() const {
  std::vector<std::uint64_t> row_totals(rows_);
  for (std::size_t i = 0; i < counts_.size(); ++i)
    row_totals[i % rows_] += counts_[i];
  std::map<std::uint64_t, std::uint64_t> by_denominator;
  for (std::size_t first = 0; first < counts_.size(); first += rows_) {
    const std::uint32_t* column = &counts_[first];
    const std::uint64_t total =
        std::accumulate(column, column + rows_, std::uint64_t{0});
    for (std::size_t row = 0; row < rows_; ++row) {
      if (column[row] == 0) continue;
      by_denominator[total * row_totals[row]] +=
          std::uint64_t{column[row]} * column[row];
    }
  }
  Fraction sum;
  for (const auto& [denominator, numerator] : by_denominator) {
    sum = {sum.numerator * denominator + sum.denominator * numerator,
           sum.denominator * denominator};
  }
  return {sum.numerator - sum.denominator, sum.denominator * (rows_ - 1)};
}

}  // namespace aberration
