// Tables of exact values: merging and comparing them.

#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/base/context.h"
#include "core/base/fraction.h"
#include "core/terms/counts.h"

namespace aberration {

// A value and how often it occurs.
struct TableRow {
  double value = 0;
  std::uint64_t count = 0;
  // A rational value is `exact`. An irrational one is the aberration of the
  // term with the counts `witness`, raised to `power`.
  Fraction exact;
  std::shared_ptr<const LevelCounts> witness;
  std::uint64_t power = 1;
};

// Distinct values, ascending.
using Table = std::vector<TableRow>;

TableRow rational_row(Fraction value, std::uint64_t count);

// The counts of a term's power. The term has fewer than 2^32 levels.
LevelCounts counts_of_power(const LevelCounts& counts, std::uint64_t power);

// For each row, the rank from 0 of its exact value among the distinct ones.
std::vector<std::size_t> rank_values(const std::vector<TableRow>& rows,
                                     Context& context);

// Adds up rows with exactly the same value.
Table merge_rows(std::vector<TableRow> rows, Context& context);

// Refuses a table with more distinct values than the limit on rows.
void check_table_size(std::size_t rows, const Context& context);

// Negative if `a` has fewer terms at the largest value where two rational
// tables differ, positive if `b` has.
int compare_tables(const Table& a, const Table& b);

}  // namespace aberration
