#include "core/model/main_effects.h"

#include <algorithm>
#include <cmath>

#include "core/model/symmetric.h"

namespace aberration {
namespace {

// 255 products of two residues add up without overflow.
constexpr std::uint64_t kPrime = 268435399;
constexpr std::size_t kProductsPerSum = 255;

std::uint64_t inverse_residue(std::uint64_t value) {
  std::uint64_t result = 1;
  for (std::uint64_t exponent = kPrime - 2; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = result * value % kPrime;
    value = value * value % kPrime;
  }
  return result;
}

std::uint64_t dot_residue(const std::uint32_t* a, const std::uint32_t* b,
                          std::size_t size) {
  std::uint64_t sum = 0;
  for (std::size_t first = 0; first < size; first += kProductsPerSum) {
    const std::size_t end = std::min(size, first + kProductsPerSum);
    for (std::size_t k = first; k < end; ++k) sum += std::uint64_t{a[k]} * b[k];
    sum %= kPrime;
  }
  return sum;
}

// The lower triangle of X'X, where X has a column of ones and the indicators of
// all levels but the first.
std::vector<std::uint32_t> cross_products(const Levels& levels,
                                          const Columns& columns,
                                          Context& context) {
  const std::size_t size = parameter_count(levels);
  const std::size_t runs = columns[0].size();
  std::vector<std::uint32_t> matrix(size * size);
  std::vector<std::size_t> ones;
  for (std::size_t run = 0; run < runs; ++run) {
    ones.assign(1, 0);
    for (std::size_t j = 0, offset = 0; j < columns.size(); ++j) {
      if (columns[j][run] > 0) ones.push_back(offset + columns[j][run]);
      offset += levels[j] - 1;
    }
    for (std::size_t a = 0; a < ones.size(); ++a) {
      for (std::size_t b = 0; b <= a; ++b) ++matrix[ones[a] * size + ones[b]];
    }
    context.tick(ones.size() * ones.size());
  }
  return matrix;
}

}  // namespace

std::size_t parameter_count(const Levels& levels) {
  std::size_t count = 1;
  for (const std::uint32_t s : levels) count += s - 1;
  return count;
}

// Factors X'X as L D L'. It is positive semi-definite, so it is singular
// exactly if some pivot is zero.
bool is_estimable(const Levels& levels, const Columns& columns,
                  Context& context) {
  const std::size_t size = parameter_count(levels);
  const std::size_t runs = columns[0].size();
  if (size > runs) return false;
  std::vector<std::uint32_t> matrix = cross_products(levels, columns, context);
  std::vector<std::uint64_t> inverses(size);
  // Row i of L D.
  std::vector<std::uint32_t> scaled(size);
  for (std::size_t i = 0; i < size; ++i) {
    std::uint32_t* row = &matrix[i * size];
    for (std::size_t j = 0; j <= i; ++j) {
      scaled[j] = static_cast<std::uint32_t>(
          (row[j] + kPrime - dot_residue(scaled.data(), &matrix[j * size], j)) %
          kPrime);
      row[j] = static_cast<std::uint32_t>(scaled[j] * inverses[j] % kPrime);
    }
    if (scaled[i] == 0) return false;
    inverses[i] = inverse_residue(scaled[i]);
    context.tick(i * i / 2);
  }
  return true;
}

// In an orthogonal design, the determinant of X'X / n is the product of s^-s
// over the factors.
double log_efficiency(const Levels& levels, const Columns& columns,
                      Context& context) {
  const std::size_t size = parameter_count(levels);
  const std::vector<std::uint32_t> products =
      cross_products(levels, columns, context);
  Symmetric matrix(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) matrix[j][i] = products[i * size + j];
  }
  Work work(context);
  double sum = matrix.eliminate(false, work).value_or(-HUGE_VAL);
  for (const std::uint32_t s : levels) sum += s * std::log(s);
  return sum / static_cast<double>(size) - std::log(columns[0].size());
}

std::uint64_t estimability_cost(const Levels& levels, std::size_t runs) {
  const std::uint64_t size = parameter_count(levels);
  return size * (200 + 3 * size + size * size / 12) +
         runs * levels.size() * levels.size() / 4;
}

}  // namespace aberration
