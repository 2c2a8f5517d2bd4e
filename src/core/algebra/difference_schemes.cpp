#include "core/algebra/difference_schemes.h"

#include <algorithm>
#include <numeric>

#include "core/algebra/hadamard.h"

namespace aberration {
namespace {

// Which of the parallel lines of that slope, from 0 to q, has the point of the
// plane over GF(q). Two points share their line for just one slope.
std::size_t line_of(const Field& plane, std::size_t point, std::size_t slope) {
  const std::size_t q = plane.size();
  return slope == q ? point / q
                    : plane.add(point % q, plane.multiply(slope, point / q));
}

// How a cell of an outer scheme picks lines of the plane.
struct Slopes {
  std::size_t of_rows;
  std::size_t of_columns;
  // 1 to take the other of two parallel lines for its columns.
  std::size_t swap;
};

// The cell's column gives the slope for rows, and its row that for columns.
Slopes own_slopes(std::size_t column, std::size_t row) {
  return {column, row, 0};
}

// An outer scheme of six rows has three slopes too. Its columns share theirs in
// pairs, and so do the two rows where a pair has the same difference. One cell
// of those four takes the other line.
Slopes paired_slopes(const Field& field, const Columns& outer,
                     std::size_t column, std::size_t row) {
  const std::size_t pair = column / 2;
  const auto difference = [&](std::size_t i) {
    return field.subtract(outer[2 * pair + 1][i], outer[2 * pair][i]);
  };
  std::size_t first = 0;
  while (difference(first) != difference(row)) ++first;
  return {pair, difference(row), first < row ? column % 2 : 0};
}

}  // namespace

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
      const std::size_t q = part - 1;
      if (width(part) == part && part * q <= rows && prime_of(q) != 0) {
        if (rows == part * q) consider(Method::kScarpis, part, rows);
        if (rows == part * q * q || (q == 2 && rows == 24)) {
          consider(Method::kPlane, part, rows);
        }
      }
      if (rows % part == 0) {
        consider(Method::kKronecker, part, width(part) * width(rows / part));
      }
      consider(Method::kStack, part, std::min(width(part), width(rows - part)));
    }
  }
}

Columns DifferenceSchemes::scheme(std::size_t rows, Work& work) const {
  Columns columns = make(rows, work);
  work.random.shuffle(columns);
  work.spend(20 * rows * columns.size());
  return columns;
}

Columns DifferenceSchemes::make(std::size_t rows, Work& work) const {
  const Recipe& recipe = recipes_[rows];
  if (recipe.method == Method::kHadamard) return hadamard_matrix(rows, work);
  if (recipe.method == Method::kProducts) return products(rows);
  if (recipe.method == Method::kQuadratics) return quadratics(rows / 2);
  Columns first = scheme(recipe.part, work);
  if (recipe.method == Method::kScarpis) return scarpis(normalised(first));
  if (recipe.method == Method::kPlane) {
    const std::size_t q = recipe.part - 1;
    return over_plane(scheme(rows / q / q, work), normalised(first));
  }
  if (recipe.method == Method::kKronecker) {
    return kronecker_sum(first, scheme(rows / recipe.part, work));
  }
  const Columns second = scheme(rows - recipe.part, work);
  first.resize(recipe.width);
  for (std::size_t j = 0; j < first.size(); ++j) {
    const std::size_t shift = work.random.below(field_.size());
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

// With zeros in its first row and column. The rest is its core.
Columns DifferenceSchemes::normalised(Columns square) const {
  const Column first = square[0];
  for (Column& column : square) {
    const std::size_t shift = field_.subtract(first[0], column[0]);
    for (std::size_t row = 0; row < column.size(); ++row) {
      column[row] = sum(field_.subtract(column[row], first[row]), shift);
    }
  }
  return square;
}

// q (q + 1) rows from a square of q + 1. Each point of the plane strings
// together the columns of the core that its lines name. The other q columns are
// those of the square, with each cell repeated.
Columns DifferenceSchemes::scarpis(const Columns& square) const {
  const std::size_t q = square.size() - 1;
  const Field plane(q);
  Columns columns(q * (q + 1));
  for (std::size_t slope = 0; slope <= q; ++slope) {
    for (std::size_t point = 0; point < q * q; ++point) {
      const Column& named = square[1 + line_of(plane, point, slope)];
      columns[point].insert(columns[point].end(), named.begin() + 1,
                            named.end());
    }
    for (std::size_t j = 0; j < q; ++j) {
      Column& repeated = columns[q * q + j];
      repeated.insert(repeated.end(), q, square[j + 1][slope]);
    }
  }
  return columns;
}

// Each cell of `outer` becomes a block with a row and a column for each point
// of the plane: the cell plus the core of `square`, at the lines of the two
// points.
Columns DifferenceSchemes::over_plane(const Columns& outer,
                                      const Columns& square) const {
  const std::size_t q = square.size() - 1;
  const Field plane(q);
  Columns columns(outer.size() * q * q);
  for (std::size_t j = 0; j < outer.size(); ++j) {
    for (std::size_t i = 0; i < outer.size(); ++i) {
      const Slopes slopes = outer.size() == square.size()
                                ? own_slopes(j, i)
                                : paired_slopes(field_, outer, j, i);
      for (std::size_t y = 0; y < q * q; ++y) {
        const Column& core =
            square[1 + (line_of(plane, y, slopes.of_columns) ^ slopes.swap)];
        for (std::size_t x = 0; x < q * q; ++x) {
          columns[j * q * q + y].push_back(
              sum(outer[j][i], core[1 + line_of(plane, x, slopes.of_rows)]));
        }
      }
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

Columns DifferenceSchemes::balanced(std::size_t rows, Work& work) const {
  Columns columns = scheme(rows, work);
  for (Column& cells : columns) {
    const std::size_t first = field_.subtract(cells[0], columns.back()[0]);
    for (std::size_t row = 0; row < rows; ++row) {
      cells[row] = reduced(field_.subtract(
          field_.subtract(cells[row], columns.back()[row]), first));
    }
    work.spend(10 * rows);
  }
  columns.pop_back();
  return columns;
}

Columns DifferenceSchemes::developed(const Columns& scheme) const {
  Column elements(field_.size());
  std::iota(elements.begin(), elements.end(), 0);
  return kronecker_sum(scheme, {elements});
}

}  // namespace aberration
