#include "core/algebra/hadamard.h"

#include <set>
#include <utility>

#include "core/algebra/field.h"
#include "core/algebra/goethals_seidel.h"

namespace aberration {
namespace {

enum class HadamardMethod : std::uint8_t {
  kPaley,
  kSecondPaley,
  kTwinPrimes,
  kDoubling,
  kGoethalsSeidel
};

// The odd prime power q with q (q + 2) = order - 1, if q + 2 is one too; else
// 0.
std::size_t lesser_twin(std::size_t order) {
  std::size_t q = 1;
  while (q * (q + 2) + 1 < order) q += 2;
  return q * (q + 2) + 1 == order && prime_of(q) != 0 && prime_of(q + 2) != 0
             ? q
             : 0;
}

std::vector<HadamardMethod> paley_methods(std::size_t order) {
  std::vector<HadamardMethod> methods;
  if (order % 4 == 0 && prime_of(order - 1) != 0) {
    methods.push_back(HadamardMethod::kPaley);
  }
  if (order % 8 == 4 && prime_of(order / 2 - 1) != 0) {
    methods.push_back(HadamardMethod::kSecondPaley);
  }
  return methods;
}

std::vector<HadamardMethod> hadamard_methods(std::size_t order) {
  std::vector<HadamardMethod> methods = paley_methods(order);
  // 3 and 5 would give the matrix that doubling does.
  if (lesser_twin(order) > 3) methods.push_back(HadamardMethod::kTwinPrimes);
  if (order % 2 == 0 && has_hadamard_matrix(order / 2)) {
    methods.push_back(HadamardMethod::kDoubling);
  }
  if (methods.empty() && has_goethals_seidel_matrix(order)) {
    methods.push_back(HadamardMethod::kGoethalsSeidel);
  }
  return methods;
}

// 1 where the difference of row and column is a non-square of GF(q), with a
// border that makes the matrix skew or symmetric. The diagonal is 0.
Columns bordered_squares(std::size_t q) {
  const Field field(q);
  Columns matrix(q + 1, Column(q + 1));
  for (std::size_t j = 0; j < q; ++j) {
    for (std::size_t i = 0; i < q; ++i) {
      matrix[j][i] = i != j && !field.is_square(field.subtract(i, j));
    }
    matrix[q][j] = q % 4 == 3;
  }
  return matrix;
}

Columns second_paley_matrix(std::size_t order) {
  const Columns squares = bordered_squares(order / 2 - 1);
  Columns matrix(order, Column(order));
  for (std::size_t j = 0; j < order; ++j) {
    for (std::size_t i = 0; i < order; ++i) {
      matrix[j][i] =
          i / 2 == j / 2 ? (i | j) & 1 : squares[j / 2][i / 2] ^ (i & j & 1);
    }
  }
  return matrix;
}

// 1 where row and column differ by a pair from GF(q) and GF(q + 2) that ends in
// 0, or has two squares or two non-squares. The border is all 1.
Columns twin_prime_matrix(std::size_t order) {
  const std::size_t q = lesser_twin(order);
  const Field small(q);
  const Field large(q + 2);
  Columns matrix(order, Column(order, 1));
  for (std::size_t j = 0; j + 1 < order; ++j) {
    for (std::size_t i = 0; i + 1 < order; ++i) {
      const std::size_t x = small.subtract(i % q, j % q);
      const std::size_t y = large.subtract(i / q, j / q);
      matrix[j][i] =
          y == 0 || (x != 0 && small.is_square(x) == large.is_square(y));
    }
  }
  return matrix;
}

// [A B; A -B]. With B = A, some columns are the sums of two others.
Columns doubled_matrix(std::size_t order, Work& work) {
  const Columns left = hadamard_matrix(order / 2, work);
  const bool is_same = work.random.one_in(2);
  const Columns right = is_same ? left : hadamard_matrix(order / 2, work);
  const std::vector<std::uint32_t> rows =
      is_same ? first_set(order / 2) : work.random.order(order / 2);
  Columns matrix(order);
  for (std::size_t j = 0; j < order / 2; ++j) {
    for (const int half : {0, 1}) {
      for (std::size_t i = 0; i < order / 2; ++i) {
        matrix[2 * j].push_back(left[j][i]);
        matrix[2 * j + 1].push_back(right[j][rows[i]] ^ half);
      }
    }
  }
  return matrix;
}

Columns matrix_by_one_of(const std::vector<HadamardMethod>& methods,
                         std::size_t order, Work& work) {
  work.spend(500 + 8 * order * order);
  switch (work.random.pick(methods)) {
    case HadamardMethod::kPaley:
      return bordered_squares(order - 1);
    case HadamardMethod::kSecondPaley:
      return second_paley_matrix(order);
    case HadamardMethod::kTwinPrimes:
      return twin_prime_matrix(order);
    case HadamardMethod::kGoethalsSeidel:
      return goethals_seidel_matrix(order);
    default:
      return doubled_matrix(order, work);
  }
}

}  // namespace

bool has_hadamard_matrix(std::size_t order) {
  return order == 1 || order == 2 ||
         (order > 0 && order % 4 == 0 && !hadamard_methods(order).empty());
}

Columns hadamard_matrix(std::size_t order, Work& work) {
  if (order == 1) return {{0}};
  return matrix_by_one_of(hadamard_methods(order), order, work);
}

bool has_paley_matrix(std::size_t order) {
  return order > 0 && !paley_methods(order).empty();
}

Columns paley_matrix(std::size_t order, Work& work) {
  return matrix_by_one_of(paley_methods(order), order, work);
}

bool has_conference_matrix(std::size_t order) {
  return order > 2 && order % 2 == 0 &&
         (prime_of(order - 1) != 0 ||
          (order % 8 == 0 && has_conference_matrix(order / 2)));
}

// The double of a skew C is [C, C + I; C - I, -C].
Columns conference_matrix(std::size_t order) {
  if (prime_of(order - 1) != 0) return bordered_squares(order - 1);
  const std::size_t half = order / 2;
  const Columns skew = conference_matrix(half);
  Columns matrix(order, Column(order));
  for (std::size_t j = 0; j < half; ++j) {
    for (std::size_t i = 0; i < half; ++i) {
      matrix[j][i] = matrix[half + j][i] = skew[j][i];
      matrix[j][half + i] = i == j ? 1 : skew[j][i];
      matrix[half + j][half + i] = i == j ? 0 : 1 - skew[j][i];
    }
  }
  return matrix;
}

Column sum_of_bits(const Column& a, const Column& b) {
  Column sum(a.size());
  for (std::size_t run = 0; run < a.size(); ++run) {
    sum[run] = a[run] ^ b[run];
  }
  return sum;
}

Column twice(const Column& cells, bool flips) {
  Column longer;
  for (const std::uint8_t cell : cells)
    longer.insert(longer.end(),
                  {cell, static_cast<std::uint8_t>(cell ^ flips)});
  return longer;
}

Columns normalised_at_random(Columns matrix, Random& random) {
  std::swap(matrix[random.below(matrix.size())], matrix.back());
  const Column unit = std::move(matrix.back());
  matrix.pop_back();
  for (Column& cells : matrix) cells = sum_of_bits(cells, unit);
  return matrix;
}

Columns with_products(const Columns& array, std::size_t most, Work& work) {
  std::set<Column> seen;
  Columns found;
  const auto add = [&](Column cells) {
    number_by_appearance(cells);
    if (seen.insert(cells).second) found.push_back(std::move(cells));
    work.spend(300 + 4 * array[0].size());
  };
  for (const Column& cells : array) add(cells);
  for (std::size_t a = 0; a < array.size(); ++a) {
    for (std::size_t b = a + 1; b < array.size() && found.size() < most; ++b)
      add(sum_of_bits(array[a], array[b]));
  }
  return found;
}

}  // namespace aberration
