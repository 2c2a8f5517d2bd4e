// A row is a polynomial in z with z^s = 1. The Fourier transform with z in
// place of a root of unity needs integers only, and turns the convolution over
// terms into a product of rows.

#include "core/counting/convolution.h"

#include <algorithm>
#include <numeric>

#ifndef __SIZEOF_INT128__
#include <boost/multiprecision/cpp_int.hpp>
#endif

#include "core/terms/terms.h"

namespace aberration {
namespace {

#ifdef __SIZEOF_INT128__
using Wide = __uint128_t;
#else
using Wide = boost::multiprecision::uint128_t;
#endif

// Row b becomes the sum over rows a of row a times z^(sign * a . b).
template <typename Integer>
void transform(std::vector<Integer>& table, std::size_t s, bool negative,
               Context& context) {
  std::vector<Integer> sums(s * s);
  for (std::size_t stride = s; stride < table.size(); stride *= s) {
    for (std::size_t line = 0; line < table.size() / (s * s); ++line) {
      Integer* first =
          &table[line * s / stride * stride * s + line * s % stride];
      std::fill(sums.begin(), sums.end(), 0);
      for (std::size_t b = 0; b < s; ++b) {
        for (std::size_t a = 0; a < s; ++a) {
          std::uint64_t level = (negative ? s - a : a) * b % s;
          for (std::size_t k = 0; k < s; ++k) {
            sums[b * s + level] += first[a * stride + k];
            level = add_levels(level, 1, s);
          }
        }
        context.tick(2 * s * s);
      }
      for (std::size_t b = 0; b < s; ++b) {
        std::copy_n(&sums[b * s], s, first + b * stride);
      }
    }
  }
}

void square_rows(std::vector<Wide>& table, std::size_t s, Context& context) {
  std::vector<Wide> square(s);
  for (std::size_t row = 0; row < table.size(); row += s) {
    std::fill(square.begin(), square.end(), 0);
    for (std::size_t i = 0; i < s; ++i) {
      for (std::size_t j = 0; j < s; ++j) {
        square[add_levels(i, j, s)] += table[row + i] * table[row + j];
      }
    }
    std::copy(square.begin(), square.end(), &table[row]);
    context.tick(4 * s * s);
  }
}

}  // namespace

TermTable all_counts(const Design& design, Context& context) {
  const std::size_t s = design.levels()[0];
  TermTable table(
      s * static_cast<std::size_t>(full_factorial_size(design.levels())));
  for (const std::uint32_t point :
       point_indices(design, first_set(design.factors()))) {
    ++table[s * point];
  }
  transform(table, s, false, context);
  return table;
}

TermTable convolution_residuals(const TermTable& counts, std::size_t s,
                                Context& context) {
  const std::uint64_t terms = counts.size() / s;
  const Wide runs =
      std::accumulate(&counts[0], &counts[s - 1] + 1, std::int64_t{0});
  std::vector<Wide> table(counts.begin(), counts.end());
  transform(table, s, false, context);
  square_rows(table, s, context);
  transform(table, s, true, context);
  // Going back multiplies a row by `terms`, and spreads the total of each other
  // row, which is terms * n^2, evenly over its levels.
  const Wide spread = Wide(terms / s) * (terms - 1) * runs * runs;
  TermTable residuals(counts.size());
  for (std::size_t i = 0; i < counts.size(); ++i) {
    residuals[i] = static_cast<std::int64_t>(terms) * counts[i] -
                   static_cast<std::int64_t>(table[i] / terms - spread);
  }
  return residuals;
}

}  // namespace aberration
