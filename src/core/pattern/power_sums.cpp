// A pair of runs adds the k-th elementary symmetric function of its z_j, which
// are s - 1 where it agrees and -1 elsewhere. Newton's identities give k! times
// that from the power sums, at a cost that hardly grows with the groups.

#include "core/pattern/power_sums.h"

#include <algorithm>
#include <array>

#include "core/terms/terms.h"

namespace aberration {
namespace {

constexpr std::size_t kMaxPower = 8;
constexpr double kManyProfiles = 1e7;

// Steps may wrap around, as long as the sums fit.
#ifdef __SIZEOF_INT128__
__extension__ using Wrapping = unsigned __int128;
#else
using Wrapping = std::uint64_t;
#endif
using PowerSums = std::array<Wrapping, kMaxPower + 1>;

BigInt signed_value(Wrapping value) {
  if (value >> (8 * sizeof value - 1) != 0) return -signed_value(-value);
  BigInt whole;
  for (std::size_t bits = 8 * sizeof value; bits > 0; bits -= 32) {
    whole = whole * (std::int64_t{1} << 32) +
            static_cast<std::uint32_t>(value >> (bits - 32));
  }
  return whole;
}

}  // namespace

bool suits_power_sums(const Design& design,
                      const std::vector<FactorGroup>& groups,
                      std::size_t max_order) {
  double grid = 1;
  for (const FactorGroup& group : groups)
    grid *= static_cast<double>(group.factors.size() + 1);
  if (grid < kManyProfiles || max_order > kMaxPower) return false;
  const std::vector<double> terms = terms_by_order(design.levels(), max_order);
  const auto runs = static_cast<double>(design.runs());
  return 40320 * runs * runs * *std::max_element(terms.begin(), terms.end()) <
         static_cast<double>(~Wrapping{0}) / 4;
}

void add_power_sums(const std::vector<FactorGroup>& groups,
                    const Profiles& profiles, WordCounts& words,
                    Context& context) {
  const std::size_t last = words.size();
  // By group and distance, the sums of -(-z)^j.
  std::vector<std::vector<PowerSums>> tables;
  for (const FactorGroup& group : groups) {
    std::vector<PowerSums>& table =
        tables.emplace_back(group.factors.size() + 1);
    Wrapping power = 1;
    for (std::size_t j = 1; j <= last; ++j) {
      power *= Wrapping{1} - group.levels;
      for (std::size_t d = 0; d < table.size(); ++d)
        table[d][j] = -(power * (group.factors.size() - d) + d);
    }
  }
  PowerSums totals{};
  const std::uint32_t* distance = profiles.distances.data();
  for (const std::uint64_t pairs : profiles.pairs) {
    PowerSums sums{};
    for (const std::vector<PowerSums>& table : tables) {
      const PowerSums& own = table[*distance++];
      for (std::size_t j = 1; j <= last; ++j) sums[j] += own[j];
    }
    PowerSums scaled = {pairs};
    for (std::size_t k = 1; k <= last; ++k) {
      for (std::size_t i = 0; i < k; ++i)
        scaled[k] = scaled[k] * i + scaled[i] * sums[k - i];
      totals[k] += scaled[k];
    }
    context.tick(last * (groups.size() + last));
  }
  std::int64_t factorial = 1;
  for (std::size_t k = 1; k <= last; ++k) {
    factorial *= static_cast<std::int64_t>(k);
    words[k - 1] += signed_value(totals[k]) / factorial;
  }
}

}  // namespace aberration
