// The periodic autocorrelations of the four first rows must cancel. The search
// takes rows that a multiplier leaves unchanged, which are few, and joins pairs
// of them in the middle.

#include "core/algebra/goethals_seidel.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <tuple>

#include "core/base/bits.h"

namespace aberration {
namespace {

struct CirculantSize {
  std::size_t size;
  std::size_t multiplier;
};

// With these the search succeeds at once.
constexpr std::array<CirculantSize, 3> kCirculantSizes = {
    {{23, 22}, {39, 29}, {43, 7}}};

struct FirstRow {
  // Linear in the autocorrelations at shifts 1, 2, ...
  std::uint64_t hash;
  // A bit for each -1.
  std::uint64_t bits;
};

using FirstRows = std::array<std::uint64_t, 4>;

std::uint64_t autocorrelation_hash(std::uint64_t bits, std::size_t size) {
  std::uint64_t hash = 0;
  for (std::size_t shift = 1; 2 * shift < size; ++shift) {
    const std::uint64_t turned = (bits >> shift | bits << (size - shift)) &
                                 ((std::uint64_t{1} << size) - 1);
    hash +=
        scramble(shift) * (size - std::size_t{2} * count_ones(bits ^ turned));
  }
  return hash;
}

// Those that start with +1, by the absolute value of their sum.
std::vector<std::vector<FirstRow>> invariant_rows(const CirculantSize& kind) {
  std::vector<std::uint64_t> unions = {0};
  for (std::size_t first = 1; first < kind.size; ++first) {
    if ((unions.back() >> first & 1) != 0) continue;
    std::uint64_t orbit = 0;
    for (std::size_t i = first; (orbit >> i & 1) == 0;
         i = i * kind.multiplier % kind.size) {
      orbit |= std::uint64_t{1} << i;
    }
    for (std::size_t i = 0, known = unions.size(); i < known; ++i) {
      unions.push_back(unions[i] | orbit);
    }
  }
  std::vector<std::vector<FirstRow>> rows(kind.size + 1);
  for (const std::uint64_t bits : unions) {
    const int sum =
        static_cast<int>(kind.size) - 2 * static_cast<int>(count_ones(bits));
    rows[std::abs(sum)].push_back(
        {autocorrelation_hash(bits, kind.size), bits});
  }
  return rows;
}

std::optional<FirstRows> cancelling_rows(const std::vector<FirstRow>& as,
                                         const std::vector<FirstRow>& bs,
                                         const std::vector<FirstRow>& cs,
                                         const std::vector<FirstRow>& ds) {
  std::vector<std::array<std::uint64_t, 3>> pairs;
  for (const FirstRow& c : cs) {
    for (const FirstRow& d : ds)
      pairs.push_back({0 - c.hash - d.hash, c.bits, d.bits});
  }
  std::sort(pairs.begin(), pairs.end());
  for (const FirstRow& a : as) {
    for (const FirstRow& b : bs) {
      const std::array<std::uint64_t, 3> wanted = {a.hash + b.hash, 0, 0};
      const auto found = std::lower_bound(pairs.begin(), pairs.end(), wanted);
      if (found != pairs.end() && (*found)[0] == wanted[0]) {
        return FirstRows{a.bits, b.bits, (*found)[1], (*found)[2]};
      }
    }
  }
  return std::nullopt;
}

// The squares of the four sums add up to the order.
FirstRows find_first_rows(const CirculantSize& kind) {
  const std::vector<std::vector<FirstRow>> rows = invariant_rows(kind);
  for (std::size_t d = 1; d <= kind.size; d += 2) {
    for (std::size_t c = 1; c <= d; c += 2) {
      for (std::size_t b = 1; b <= c; b += 2) {
        for (std::size_t a = 1; a <= b; a += 2) {
          if (a * a + b * b + c * c + d * d != 4 * kind.size) continue;
          const auto found =
              cancelling_rows(rows[a], rows[b], rows[c], rows[d]);
          if (found) return *found;
        }
      }
    }
  }
  return {};
}

std::size_t size_index(std::size_t order) {
  std::size_t index = 0;
  while (index < kCirculantSizes.size() &&
         4 * kCirculantSizes[index].size != order)
    ++index;
  return index;
}

}  // namespace

bool has_goethals_seidel_matrix(std::size_t order) {
  return size_index(order) < kCirculantSizes.size();
}

// Block (I, J) is circulant I xor J. Off the diagonal its columns are reversed,
// and off the first row and column it is also transposed.
Columns goethals_seidel_matrix(std::size_t order) {
  static const auto first_rows = [] {
    std::array<FirstRows, kCirculantSizes.size()> found{};
    std::transform(kCirculantSizes.begin(), kCirculantSizes.end(),
                   found.begin(), find_first_rows);
    return found;
  }();
  constexpr std::array<std::array<std::uint8_t, 4>, 4> kIsNegated = {
      {{0, 0, 0, 0}, {1, 0, 0, 1}, {1, 1, 0, 0}, {1, 0, 1, 0}}};
  const FirstRows& rows = first_rows[size_index(order)];
  const std::size_t size = order / 4;
  Columns matrix(order, Column(order));
  for (std::size_t j = 0; j < order; ++j) {
    for (std::size_t i = 0; i < order; ++i) {
      const std::size_t down = i / size;
      const std::size_t across = j / size;
      const std::size_t place = down == across       ? (j + order - i) % size
                                : down * across == 0 ? size - 1 - (i + j) % size
                                                     : (i + j + 1) % size;
      matrix[j][i] =
          (rows[down ^ across] >> place & 1) ^ kIsNegated[down][across];
    }
  }
  return matrix;
}

}  // namespace aberration
