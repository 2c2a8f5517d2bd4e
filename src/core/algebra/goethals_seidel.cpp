#include "core/algebra/goethals_seidel.h"

#include <algorithm>
#include <array>

namespace aberration {
namespace {

// The first rows, with a bit for each -1. Their periodic autocorrelations
// cancel; tools/find_arrays/circulants.cpp found them.
struct Circulants {
  std::size_t size;
  std::array<std::uint64_t, 4> rows;
};

constexpr std::array<Circulants, 4> kCirculants = {{
    {23, {0x72814e, 0x643c26, 0x7c663e, 0x1524a8}},
    {29, {0x19e805e6, 0x1bac0d76, 0xca1e14c, 0x111a1622}},
    {39, {0x482ec7e65a, 0x344c14bbc8, 0x35dc1cbbec, 0x2c2055c9c2}},
    {43, {0x5f8536ca1fa, 0x6b0b108d0d6, 0x18513fc8a18, 0x5320e6704ca}},
}};

auto circulants_of(std::size_t order) {
  return std::find_if(
      kCirculants.begin(), kCirculants.end(),
      [&](const Circulants& own) { return 4 * own.size == order; });
}

}  // namespace

bool has_goethals_seidel_matrix(std::size_t order) {
  return circulants_of(order) != kCirculants.end();
}

// Block (I, J) is circulant I xor J. Off the diagonal its columns are reversed,
// and off the first row and column it is also transposed.
Columns goethals_seidel_matrix(std::size_t order) {
  constexpr std::array<std::array<std::uint8_t, 4>, 4> kIsNegated = {
      {{0, 0, 0, 0}, {1, 0, 0, 1}, {1, 1, 0, 0}, {1, 0, 1, 0}}};
  const std::array<std::uint64_t, 4>& rows = circulants_of(order)->rows;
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
