#include "core/construct/difference_schemes.h"

#include <algorithm>

#include "core/construct/hadamard.h"

namespace aberration {

DifferenceSchemes::DifferenceSchemes(std::uint32_t s, std::size_t most_rows)
    : field_(s), recipes_(most_rows + 1) {
  const std::uint32_t prime = prime_of(s);
  for (std::size_t rows = s; rows <= most_rows; rows += s) {
    const auto consider = [&](Method method, std::size_t part,
                              std::size_t width) {
      if (width > recipes_[rows].width) recipes_[rows] = {method, part, width};
    };
    if (s == 2 && has_hadamard_matrix(rows))
      consider(Method::kHadamard, 0, rows);
    if (prime_of(rows) == prime) consider(Method::kProducts, 0, rows);
    if (prime > 2 && rows % 2 == 0 && prime_of(rows / 2) == prime) {
      consider(Method::kQuadratics, 0, rows);
    }
    for (std::size_t part = s; part < rows; part += s) {
      if (rows % part == 0) {
        consider(Method::kKronecker, part, width(part) * width(rows / part));
      }
      consider(Method::kStack, part, std::min(width(part), width(rows - part)));
    }
  }
}

Columns DifferenceSchemes::scheme(std::size_t rows, Task& task) const {
  Columns columns = make(rows, task);
  task.random.shuffle(columns);
  task.spend(20 * rows * columns.size());
  return columns;
}

Columns DifferenceSchemes::make(std::size_t rows, Task& task) const {
  const Recipe& recipe = recipes_[rows];
  if (recipe.method == Method::kHadamard) return hadamard_matrix(rows, task);
  if (recipe.method == Method::kProducts) return products(rows);
  if (recipe.method == Method::kQuadratics) return quadratics(rows / 2);
  Columns first = scheme(recipe.part, task);
  if (recipe.method == Method::kKronecker) {
    return kronecker_sum(first, scheme(rows / recipe.part, task));
  }
  const Columns second = scheme(rows - recipe.part, task);
  first.resize(recipe.width);
  for (std::size_t j = 0; j < first.size(); ++j) {
    const std::size_t shift = task.random.below(field_.size());
    for (const std::uint8_t cell : second[j])
      first[j].push_back(sum(cell, shift));
  }
  return first;
}

Columns DifferenceSchemes::products(std::size_t q) const {
  const Field large(q);
  Columns columns(q, Column(q));
  for (std::size_t y = 0; y < q; ++y) {
    for (std::size_t x = 0; x < q; ++x)
      columns[y][x] = reduced(large.multiply(x, y));
  }
  return columns;
}

// 2q rows, for odd q. Across the two halves of the columns, differences are a
// constant plus a square in the upper rows, and plus k times a square in the
// lower ones, where k is no square.
Columns DifferenceSchemes::quadratics(std::size_t q) const {
  const Field large(q);
  const std::size_t k = large.generator();
  const std::size_t quarter = large.inverse(4 % prime_of(q));
  const std::size_t right = large.multiply(large.subtract(k, 1), quarter);
  const std::size_t left = large.multiply(right, large.inverse(k));
  Columns columns(2 * q, Column(2 * q));
  for (std::size_t y = 0; y < q; ++y) {
    const std::size_t square = large.multiply(y, y);
    for (std::size_t x = 0; x < q; ++x) {
      const std::size_t line = large.multiply(x, y);
      const std::size_t curve = large.multiply(x, large.add(x, y));
      columns[y][x] = reduced(line);
      columns[y][q + x] =
          reduced(large.add(line, large.multiply(left, square)));
      columns[q + y][x] = reduced(curve);
      columns[q + y][q + x] = reduced(
          large.add(large.multiply(k, curve), large.multiply(right, square)));
    }
  }
  return columns;
}

Columns DifferenceSchemes::kronecker_sum(const Columns& outer,
                                         const Columns& inner) const {
  Columns columns;
  for (const Column& a : outer) {
    for (const Column& b : inner) {
      Column& cells = columns.emplace_back();
      for (const std::uint8_t x : a) {
        for (const std::uint8_t y : b) cells.push_back(sum(x, y));
      }
    }
  }
  return columns;
}

}  // namespace aberration
