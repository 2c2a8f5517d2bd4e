// Prints the first rows of src/core/algebra/goethals_seidel.cpp, in about half
// a minute. From the root of the sources:
//
//   g++ -std=c++17 -O2 -Isrc tools/find_arrays/circulants.cpp -o find && ./find
//
// Their periodic autocorrelations must cancel. The search takes rows that a
// multiplier leaves unchanged, which are few, and joins pairs in the middle.

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <vector>

#include "core/base/bits.h"

namespace {

using aberration::count_ones;
using aberration::scramble;

struct CirculantSize {
  std::size_t size;
  std::size_t multiplier;
};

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

}  // namespace

int main() {
  for (const CirculantSize& kind :
       {CirculantSize{23, 22}, {29, 28}, {39, 29}, {43, 7}}) {
    std::printf("{%zu, {", kind.size);
    for (const unsigned long long row : find_first_rows(kind)) {
      std::printf("%#llx, ", row);
    }
    std::printf("}},\n");
  }
}
