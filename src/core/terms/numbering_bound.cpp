#include "core/terms/numbering_bound.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/arithmetic.h"

namespace aberration {

NumberingBound::NumberingBound(const Levels& levels, const std::uint8_t* last,
                               std::size_t runs, Measure measure)
    : last_(last),
      sizes_(levels.back()),
      lengths_(levels.back()),
      run_levels_(runs) {
  for (std::size_t run = 0; run < runs; ++run) ++sizes_[last[run]];
  descending_sizes_ = sizes_;
  std::sort(descending_sizes_.rbegin(), descending_sizes_.rend());
  Levels exponents(levels.size() - 1, 1);
  for (std::size_t j = 0; j < exponents.size();) {
    // Every orbit has a term whose first exponent divides the levels.
    if (levels[0] % exponents[0] == 0) add_prefix(levels, exponents, measure);
    for (j = 0; j < exponents.size() && ++exponents[j] == levels[j]; ++j) {
      exponents[j] = 1;
    }
  }
}

void NumberingBound::add_prefix(const Levels& levels, const Levels& exponents,
                                Measure measure) {
  std::uint32_t t = 1;
  for (std::size_t j = 0; j < exponents.size(); ++j) {
    t = std::lcm(t, levels[j] / std::gcd(levels[j], exponents[j]));
  }
  Prefix prefix = {t, {}, {}};
  for (std::size_t j = 0; j < exponents.size(); ++j) {
    std::vector<std::uint32_t>& steps = prefix.steps.emplace_back();
    for (std::uint32_t x = 0; x < levels[j]; ++x) {
      steps.push_back(x * exponents[j] * t / levels[j] % t);
    }
  }
  for (std::uint32_t own = 2; own <= levels.back(); ++own) {
    if (levels.back() % own != 0) continue;
    const std::uint32_t all = std::lcm(t, own);
    const auto terms = measure == Measure::kMean ? all - 1 : totient(all);
    prefix.endings.push_back({all, all / t, static_cast<double>(terms)});
  }
  prefixes_.push_back(std::move(prefix));
}

void NumberingBound::measure_levels(
    const Prefix& prefix, const std::vector<const std::uint8_t*>& columns) {
  const std::uint32_t t = prefix.levels;
  const std::size_t runs = run_levels_.size();
  std::uint32_t* levels = run_levels_.data();
  std::fill_n(levels, runs, 0);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const std::uint32_t* steps = prefix.steps[j].data();
    const std::uint8_t* cells = columns[j];
    for (std::size_t run = 0; run < runs; ++run) {
      const std::uint32_t sum = levels[run] + steps[cells[run]];
      levels[run] = sum >= t ? sum - t : sum;
    }
  }
  counts_.assign(sizes_.size() * t, 0);
  for (std::size_t run = 0; run < runs; ++run) {
    ++counts_[last_[run] * t + levels[run]];
  }
  const std::uint32_t* count = counts_.data();
  for (std::size_t level = 0; level < sizes_.size(); ++level) {
    std::uint64_t squares = 0;
    for (const std::uint32_t* end = count + t; count != end; ++count) {
      squares += std::uint64_t{*count} * *count;
    }
    const auto size = static_cast<std::uint64_t>(sizes_[level]);
    lengths_[level] =
        std::sqrt(static_cast<double>(t * squares - size * size) / t);
  }
}

// Each coset takes as many levels of the last factor. Sums of squares are
// largest if the largest share one.
double NumberingBound::bound(const Prefix& prefix, const Ending& ending) {
  if (ending.cosets > 1) std::sort(lengths_.rbegin(), lengths_.rend());
  const std::size_t shared = sizes_.size() / ending.cosets;
  const auto runs = static_cast<double>(run_levels_.size());
  double squares = 0;
  for (std::size_t first = 0; first < sizes_.size(); first += shared) {
    const double* lengths = &lengths_[first];
    const double* sizes = &descending_sizes_[first];
    const double length = std::accumulate(lengths, lengths + shared, 0.0);
    const double excess =
        std::accumulate(sizes, sizes + shared, 0.0) - runs / ending.cosets;
    squares += length * length + excess * excess / prefix.levels;
  }
  return squares * ending.levels / ending.denominator;
}

bool NumberingBound::may_reach(const std::vector<const std::uint8_t*>& columns,
                               double value) {
  // Far above the rounding error.
  constexpr double kMargin = 1 + 1e-6;
  for (const Prefix& prefix : prefixes_) {
    measure_levels(prefix, columns);
    for (const Ending& ending : prefix.endings) {
      if (bound(prefix, ending) * kMargin >= value) return true;
    }
  }
  return false;
}

}  // namespace aberration
