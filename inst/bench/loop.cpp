// The baseline for more than two levels, where no peer has a table: a plain
// loop over terms, runs and factors.

#include <Rcpp.h>

#include <cstdint>
#include <map>
#include <numeric>
#include <vector>

namespace {

struct PlainLoop {
  const Rcpp::IntegerMatrix& codes;
  const std::vector<int>& levels;
  std::vector<const int*> columns = {};
  std::vector<int> own_levels = {};
  std::vector<int> exponents = {};
  std::vector<int> units = {};
  std::vector<std::int64_t> counts = {};
  std::map<double, double> table = {};

  void add_term() {
    int t = 1;
    for (std::size_t j = 0; j < columns.size(); ++j) {
      t = std::lcm(t, own_levels[j] / std::gcd(exponents[j], own_levels[j]));
    }
    units.resize(columns.size());
    for (std::size_t j = 0; j < columns.size(); ++j) {
      units[j] = exponents[j] * t / own_levels[j];
    }
    counts.assign(t, 0);
    const std::int64_t runs = codes.nrow();
    for (std::int64_t run = 0; run < runs; ++run) {
      int level = 0;
      for (std::size_t j = 0; j < columns.size(); ++j) {
        level += columns[j][run] * units[j];
      }
      ++counts[level % t];
    }
    std::int64_t squares = 0;
    for (const std::int64_t count : counts) squares += count * count;
    ++table[static_cast<double>(t * squares - runs * runs) /
            static_cast<double>((t - 1) * runs * runs)];
  }

  void add_terms(int first_factor, int missing) {
    if (missing == 0) return add_term();
    for (int factor = first_factor; factor <= codes.ncol() - missing;
         ++factor) {
      columns.push_back(&codes(0, factor));
      own_levels.push_back(levels[factor]);
      for (int exponent = 1; exponent < levels[factor]; ++exponent) {
        exponents.push_back(exponent);
        add_terms(factor + 1, missing - 1);
        exponents.pop_back();
      }
      columns.pop_back();
      own_levels.pop_back();
    }
  }
};

}  // namespace

// The mean aberrations that occur, then how many terms have each.
// [[Rcpp::plugins(cpp17)]]
// [[Rcpp::export]]
std::vector<double> plain_table(const Rcpp::IntegerMatrix& codes,
                                const std::vector<int>& levels, int order) {
  PlainLoop loop = {codes, levels};
  loop.add_terms(0, order);
  std::vector<double> result;
  for (const auto& row : loop.table) result.push_back(row.first);
  for (const auto& row : loop.table) result.push_back(row.second);
  return result;
}
