#include "core/terms/batch.h"

#include <algorithm>
#include <array>

namespace aberration {
namespace {

// The distinct primes of a number of levels up to kMaxLaneLevels.
struct SmallPrimes {
  std::array<std::size_t, 3> primes{};
  std::size_t count = 0;
};

constexpr std::array<SmallPrimes, kMaxLaneLevels + 1> sieve() {
  std::array<SmallPrimes, kMaxLaneLevels + 1> table{};
  for (std::size_t prime = 2; prime <= kMaxLaneLevels; ++prime) {
    if (table[prime].count > 0) continue;
    for (std::size_t t = prime; t <= kMaxLaneLevels; t += prime) {
      table[t].primes[table[t].count++] = prime;
    }
  }
  return table;
}

constexpr auto kPrimesOf = sieve();

// The sum of the squares of term i's counts, folded mod `modulus`. Level 0
// takes the runs that the others leave.
inline std::uint64_t folded_squares(const Batch& batch, std::size_t i,
                                    std::size_t levels, std::size_t modulus) {
  std::uint64_t rest = batch.runs;
  std::uint64_t sum = 0;
  for (std::size_t residue = 1; residue < modulus; ++residue) {
    std::uint64_t count = 0;
    for (std::size_t level = residue; level < levels; level += modulus) {
      count += batch.dense[level * kBatch + i];
    }
    rest -= count;
    sum += count * count;
  }
  return sum + rest * rest;
}

}  // namespace

void Batch::term(std::size_t i, Term& term) const {
  term = *prefix;
  const Step* steps = &tails->steps[(first + i) * tails->length];
  term.insert(term.end(), steps, steps + tails->length);
}

void Batch::counts(std::size_t i, LevelCounts& counts) const {
  if (sparse != nullptr) {
    counts = *sparse;
    return;
  }
  counts.levels = levels();
  counts.cells.assign(1, {0, static_cast<std::int64_t>(runs)});
  for (std::size_t level = 1; level < levels(); ++level) {
    const std::uint32_t count = dense[level * kBatch + i];
    if (count > 0) counts.cells.push_back({level, count});
    counts.cells.front().count -= count;
  }
  if (counts.cells.front().count == 0) counts.cells.erase(counts.cells.begin());
}

void Batch::square_sums(std::uint64_t* sums) const {
  if (sparse != nullptr) {
    sums[0] = square_sum(*sparse);
    return;
  }
  const Batch local = *this;
  const std::size_t t = levels();
  if (t == 3) {
    for (std::size_t i = 0; i < local.size; ++i) {
      const std::uint64_t ones = local.dense[kBatch + i];
      const std::uint64_t twos = local.dense[2 * kBatch + i];
      const std::uint64_t zeros = local.runs - ones - twos;
      sums[i] = zeros * zeros + ones * ones + twos * twos;
    }
    return;
  }
  for (std::size_t i = 0; i < local.size; ++i) {
    std::uint64_t rest = local.runs;
    std::uint64_t sum = 0;
    for (std::size_t level = 1; level < t; ++level) {
      const std::uint64_t count = local.dense[level * kBatch + i];
      rest -= count;
      sum += count * count;
    }
    sums[i] = sum + rest * rest;
  }
}

void Batch::orbit_sums(std::uint64_t* sums) const {
  const std::size_t t = levels();
  square_sums(sums);
  for (std::size_t i = 0; i < size; ++i) sums[i] *= t;
  const SmallPrimes& own = kPrimesOf[t];
  for (std::size_t subset = 1; subset >> own.count == 0; ++subset) {
    std::size_t modulus = t;
    bool negative = false;
    for (std::size_t p = 0; p < own.count; ++p) {
      if ((subset >> p & 1) == 0) continue;
      modulus /= own.primes[p];
      negative = !negative;
    }
    // Unsigned sums may wrap on the way; the total is never negative.
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint64_t part = modulus * folded_squares(*this, i, t, modulus);
      sums[i] += negative ? 0 - part : part;
    }
  }
}

}  // namespace aberration
