#include <cstdint>
#include <unordered_map>

#include "glue.h"

namespace {

// Stops at the first run that tells, which for most pairs comes early.
bool lies_within(const Rcpp::IntegerVector& finer, int groups,
                 const Rcpp::IntegerVector& coarser) {
  std::vector<int> beside(static_cast<std::size_t>(groups) + 1, 0);
  const R_xlen_t runs = finer.size();
  for (R_xlen_t run = 0; run < runs; ++run) {
    int& seen = beside[finer[run]];
    if (seen != 0 && seen != coarser[run]) return false;
    seen = coarser[run];
  }
  return true;
}

// Splits the groups of `ids` by the column. `numbers` is indexed by pairs.
template <typename Table>
int refine(Rcpp::IntegerVector& ids, const Rcpp::IntegerVector& column,
           std::uint64_t values, Table numbers) {
  int count = 0;
  const R_xlen_t runs = ids.size();
  for (R_xlen_t run = 0; run < runs; ++run) {
    int& number = numbers[(ids[run] - 1) * values + (column[run] - 1)];
    if (number == 0) number = ++count;
    ids[run] = number;
  }
  return count;
}

// The largest number of a column, which must number all `runs` from 1.
int count_groups(const Rcpp::IntegerVector& column, R_xlen_t runs) {
  const auto [least, most] = std::minmax_element(column.begin(), column.end());
  if (column.size() != runs || runs == 0 || *least < 1) {
    Rcpp::stop("Columns must number the same runs from 1.");
  }
  return *most;
}

}  // namespace

// Element (i, j) says whether the groups of column i lie within those of j.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalMatrix cpp_nesting(const Rcpp::List& columns) {
  const std::vector<Rcpp::IntegerVector> all(columns.begin(), columns.end());
  const int count = static_cast<int>(all.size());
  std::vector<int> groups;
  groups.reserve(all.size());
  for (const Rcpp::IntegerVector& column : all) {
    groups.push_back(count_groups(column, all[0].size()));
  }
  Rcpp::LogicalMatrix within(count, count);
  for (int i = 0; i < count; ++i) {
    Rcpp::checkUserInterrupt();
    for (int j = 0; j < count; ++j) {
      within(i, j) =
          static_cast<int>(i == j || lies_within(all[i], groups[i], all[j]));
    }
  }
  return within;
}

// Numbers the different rows of the columns, in order of appearance.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_row_ids(const Rcpp::List& columns) {
  const R_xlen_t runs = Rf_xlength(columns[0]);
  Rcpp::IntegerVector ids(runs, 1);
  std::uint64_t count = 1;
  for (const Rcpp::IntegerVector column : columns) {
    const std::uint64_t values = count_groups(column, runs);
    if (count * values <= 8 * static_cast<std::uint64_t>(runs)) {
      count = refine(ids, column, values, std::vector<int>(count * values));
    } else {
      count =
          refine(ids, column, values, std::unordered_map<std::uint64_t, int>());
    }
  }
  return ids;
}
