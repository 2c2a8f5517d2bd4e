#include "core/terms/measures.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/arithmetic.h"
#include "core/base/error.h"

namespace aberration {
namespace {

// A reported aberration is tested for being rational up to this many occupied
// levels. Zero is recognised at any size.
constexpr std::size_t kMaxCellsTested = 256;

// The roots of unity sum to zero, so a count common to all levels adds nothing.
LevelCounts without_common_count(LevelCounts counts) {
  std::vector<Cell>& cells = counts.cells;
  if (cells.size() < counts.levels || counts.levels == 1) return counts;
  std::int64_t common = cells.front().count;
  for (const Cell& cell : cells) common = std::min(common, cell.count);
  for (Cell& cell : cells) cell.count -= common;
  cells.erase(std::remove_if(cells.begin(), cells.end(),
                             [](const Cell& cell) { return cell.count == 0; }),
              cells.end());
  return counts;
}

// Adds weight * |sum of count * omega^level|^2 to `sum`, in powers of the root
// of unity of `sum`.
void add_squared_modulus(const LevelCounts& counts, std::int64_t weight,
                         LevelCounts& sum) {
  const LevelCounts reduced = without_common_count(counts);
  const std::uint64_t t = counts.levels;
  const std::uint64_t scale = sum.levels / t;
  std::size_t merge_at = 1 << 16;
  for (const Cell& a : reduced.cells) {
    for (const Cell& b : reduced.cells) {
      const std::uint64_t lag =
          a.level >= b.level ? a.level - b.level : a.level + t - b.level;
      sum.cells.push_back({lag * scale, weight * a.count * b.count});
    }
    if (sum.cells.size() > merge_at) {
      merge_cells(sum);
      merge_at += 2 * sum.cells.size();
    }
  }
  merge_cells(sum);
}

BigInt wide_square_sum(const LevelCounts& counts) {
  BigInt sum = 0;
  std::uint64_t small = 0;
  for (const Cell& cell : counts.cells) {
    const auto size = static_cast<std::uint64_t>(std::abs(cell.count));
    if (size >> 31 == 0 && small >> 62 == 0) {
      small += size * size;
    } else {
      sum += BigInt(size) * size;
    }
  }
  return sum + small;
}

// Compensated, so that the error does not grow with the number of levels.
class KahanSum {
 public:
  void add(double value) {
    const double corrected = value - lost_;
    const double sum = sum_ + corrected;
    lost_ = (sum - sum_) - corrected;
    sum_ = sum;
  }
  double value() const { return sum_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

}  // namespace

BigInt orbit_sum(const LevelCounts& counts) {
  BigInt sum = 0;
  LevelCounts folded;
  for (const Fold& fold : folds_of(counts.levels)) {
    folded = counts;
    if (fold.modulus < counts.levels) {
      folded.levels = fold.modulus;
      for (Cell& cell : folded.cells) cell.level %= fold.modulus;
      merge_cells(folded);
    }
    const BigInt part = wide_square_sum(folded) * fold.modulus;
    sum += fold.negative ? -part : part;
  }
  return sum;
}

Fraction mean_aberration(std::uint64_t levels, std::uint64_t square_sum,
                         std::uint64_t runs) {
  if (levels == 1) return {1, 1};
  const BigInt squared_runs = runs * runs;
  return {BigInt(levels) * square_sum - squared_runs,
          squared_runs * (levels - 1)};
}

Fraction orbit_aberration(std::uint64_t levels, const BigInt& orbit_sum,
                          std::uint64_t runs) {
  return {orbit_sum, BigInt(runs * runs) * totient(levels)};
}

double approximate_aberration(const LevelCounts& counts) {
  const auto t = static_cast<double>(counts.levels);
  KahanSum real;
  KahanSum imaginary;
  for (const Cell& cell : without_common_count(counts).cells) {
    const auto level = static_cast<double>(cell.level);
    const double angle = kTwoPi * ((2 * level > t ? level - t : level) / t);
    real.add(static_cast<double>(cell.count) * std::cos(angle));
    imaginary.add(static_cast<double>(cell.count) * std::sin(angle));
  }
  const auto runs = static_cast<double>(total_count(counts));
  return (real.value() * real.value() + imaginary.value() * imaginary.value()) /
         (runs * runs);
}

bool has_rational_aberration(const LevelCounts& counts,
                             const BigInt& orbit_sum) {
  const std::uint64_t orbit_size = totient(counts.levels);
  if (orbit_size <= 2 || orbit_sum == 0) return true;
  // n^2 times an aberration is an algebraic integer: if rational, an integer.
  if (orbit_sum % orbit_size != 0) return false;
  const auto candidate = (orbit_sum / orbit_size).to<std::int64_t>();
  const auto runs = static_cast<double>(total_count(counts));
  if (std::abs(approximate_aberration(counts) -
               static_cast<double>(candidate) / (runs * runs)) >
      kAberrationError) {
    return false;
  }
  LevelCounts difference = {counts.levels, {{0, -candidate}}};
  add_squared_modulus(counts, 1, difference);
  return aberration::orbit_sum(difference) == 0;
}

bool same_aberration(const LevelCounts& a, const LevelCounts& b) {
  const std::uint64_t runs_a = total_count(a);
  const std::uint64_t runs_b = total_count(b);
  const std::uint64_t common_runs = std::lcm(runs_a, runs_b);
  if (common_runs >> 31 != 0) {
    throw Error("too_large",
                "The plain aberrations of designs with these numbers of runs "
                "cannot be compared exactly.\nUse `measure = \"orbit\"`.");
  }
  const auto scale_a = static_cast<std::int64_t>(common_runs / runs_a);
  const auto scale_b = static_cast<std::int64_t>(common_runs / runs_b);
  LevelCounts difference = {common_levels(a.levels, b.levels), {}};
  add_squared_modulus(a, scale_a * scale_a, difference);
  add_squared_modulus(b, -scale_b * scale_b, difference);
  return difference.cells.empty() || orbit_sum(difference) == 0;
}

Aberrations aberrations_of(const LevelCounts& counts) {
  const std::uint64_t runs = total_count(counts);
  const BigInt sum = orbit_sum(counts);
  const double orbit = to_double(orbit_aberration(counts.levels, sum, runs));
  const bool rational = sum == 0 || (counts.cells.size() <= kMaxCellsTested &&
                                     has_rational_aberration(counts, sum));
  return {rational ? orbit : approximate_aberration(counts),
          to_double(mean_aberration(counts.levels, square_sum(counts), runs)),
          orbit};
}

}  // namespace aberration
