// Colour refinement: levels take their colours from their runs, and runs from
// the levels that they share with each other run. Sums ignore order.

#include "core/choose/fingerprint.h"

#include <algorithm>
#include <vector>

#include "core/base/bits.h"

namespace aberration {
namespace {

constexpr int kRounds = 3;

// Beyond this many comparisons of cells, runs are not compared in pairs.
constexpr double kMaxComparisons = 2e7;

using Colours = std::vector<std::uint64_t>;

std::vector<Colours> level_colours(const Design& design, const Colours& runs) {
  std::vector<Colours> colours(design.factors());
  for (std::size_t j = 0; j < design.factors(); ++j) {
    Colours& levels = colours[j];
    levels.resize(design.levels()[j]);
    for (std::size_t r = 0; r < runs.size(); ++r) {
      levels[design.column(j)[r]] += runs[r];
    }
    std::uint64_t factor = 0;
    for (const std::uint64_t level : levels) factor += scramble(level);
    for (std::uint64_t& level : levels) level = scramble(level ^ factor);
  }
  return colours;
}

Colours run_colours(const Design& design, const Colours& runs, bool in_pairs,
                    Context& context) {
  const std::vector<Colours> levels = level_colours(design, runs);
  Colours next(runs.size());
  Colours shared;
  for (std::size_t r = 0; r < runs.size(); ++r) {
    shared.assign(in_pairs ? r : 0, 0);
    for (std::size_t j = 0; j < design.factors(); ++j) {
      const std::uint8_t* column = design.column(j);
      const std::uint64_t colour = levels[j][column[r]];
      next[r] += colour;
      for (std::size_t other = 0; other < shared.size(); ++other) {
        shared[other] += column[other] == column[r] ? colour : 0;
      }
    }
    for (std::size_t other = 0; other < shared.size(); ++other) {
      next[r] += scramble(shared[other] ^ runs[other]);
      next[other] += scramble(shared[other] ^ runs[r]);
    }
    context.tick((shared.size() + 4) * design.factors());
  }
  std::transform(next.begin(), next.end(), next.begin(), scramble);
  return next;
}

}  // namespace

std::uint64_t fingerprint(const Design& design, Context& context) {
  const bool in_pairs =
      binomial(design.runs(), 2) * static_cast<double>(design.factors()) <=
      kMaxComparisons;
  Colours runs(design.runs(), 1);
  for (int round = 0; round < kRounds; ++round) {
    runs = run_colours(design, runs, in_pairs, context);
  }
  std::uint64_t sum = 0;
  for (const std::uint64_t colour : runs) sum += colour;
  return sum;
}

}  // namespace aberration
