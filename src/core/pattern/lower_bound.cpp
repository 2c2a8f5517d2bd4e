#include "core/pattern/lower_bound.h"

#include <algorithm>
#include <map>
#include <vector>

namespace aberration {
namespace {

// Sets of factors by their number of level combinations. Those with more
// combinations than there are runs matter only through two sums.
struct Sets {
  std::map<std::uint64_t, BigInt> small;
  BigInt large = 0;
  BigInt large_cells = 0;
};

// D main-effect contrasts in the n - 1 dimensions of the runs have at least
// D (D - n + 1) / (2 (n - 1)) squared correlation, summed over their pairs.
BigInt supersaturation_bound(std::uint64_t runs, const Levels& levels) {
  std::uint64_t contrasts = 0;
  for (const std::uint32_t s : levels) contrasts += s - 1;
  if (contrasts < runs || runs < 2) return 0;
  const std::uint64_t divisor = 2 * (runs - 1);
  return (BigInt(runs * runs) * contrasts * (contrasts + 1 - runs) + divisor -
          1) /
         divisor;
}

}  // namespace

// At best, the runs spread over a set's N cells with r = n mod N left over, and
// the set then has r (N - r) words.
BigInt spread_words(std::uint64_t runs, const Levels& levels, std::size_t order,
                    Context& context) {
  std::vector<Sets> by_size(order + 1);
  by_size[0].small[1] = 1;
  for (const std::uint32_t s : levels) {
    for (std::size_t size = order; size > 0; --size) {
      const Sets& before = by_size[size - 1];
      Sets& after = by_size[size];
      after.large += before.large;
      after.large_cells += before.large_cells * s;
      for (const auto& [cells, sets] : before.small) {
        if (cells * s <= runs) {
          after.small[cells * s] += sets;
        } else {
          after.large += sets;
          after.large_cells += sets * cells * s;
        }
      }
      context.tick(200 * (before.small.size() + 1));
    }
  }
  const Sets& all = by_size[order];
  BigInt words = (all.large_cells - all.large * runs) * runs;
  for (const auto& [cells, sets] : all.small) {
    words += sets * (runs % cells) * (cells - runs % cells);
  }
  return words;
}

Fraction gwlp_lower_bound(std::uint64_t runs, const Levels& levels,
                          std::size_t order, Context& context) {
  BigInt words = spread_words(runs, levels, order, context);
  if (order == 2) words = std::max(words, supersaturation_bound(runs, levels));
  return {words, runs * runs};
}

}  // namespace aberration
