#include "core/proof/exhaustion.h"

#include <algorithm>

#include "core/enumerate/extension.h"

namespace aberration {
namespace {

// Larger sizes have too many arrays, or a simpler proof.
constexpr std::size_t kMaxExhaustedRuns = 128;

Draft best_among(const Request& request,
                 const std::vector<std::uint8_t>& arrays,
                 const FactorSet& order, const Meter& meter) {
  const std::size_t last = request.columns() - 1;
  Draft best = {{}, {}, "a complete enumeration"};
  WordCounts least;
  Columns columns(request.columns());
  for (auto cell = arrays.begin(); cell != arrays.end();) {
    for (const std::uint32_t j : order) {
      columns[j].assign(cell, cell + request.runs);
      cell += request.runs;
    }
    // Any column with enough levels may be the block.
    for (std::size_t j = request.blocked ? 0 : last; j <= last; ++j) {
      if (request.levels[j] != request.levels[last]) continue;
      std::swap(columns[j], columns[last]);
      WordCounts words = words_by_aim(request, columns, meter.context);
      if (least.empty() || words < least) {
        least = std::move(words);
        best.columns = columns;
      }
    }
  }
  return best;
}

}  // namespace

std::size_t strength_of(const Request& request, const WordCounts& words) {
  const std::vector<Aim> aims = aims_of(request, request.max_order);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] != 0) return aims[i].order - 1;
  }
  return 0;
}

std::optional<Draft> best_of_all(const Request& request, std::size_t strength,
                                 std::uint64_t work, Context& context) {
  if (strength == 0 || request.runs > kMaxExhaustedRuns ||
      request.kept_runs() > 0 || !request.exclusions.empty() ||
      scored_order(request) < request.max_order) {
    return std::nullopt;
  }
  FactorSet order = first_set(request.columns());
  std::stable_sort(order.begin(), order.end(),
                   [&](std::uint32_t a, std::uint32_t b) {
                     return request.levels[a] > request.levels[b];
                   });
  Levels levels;
  for (const std::uint32_t j : order) levels.push_back(request.levels[j]);
  Budget budget{work};
  const Meter meter = {context, &budget};
  try {
    const std::vector<std::uint8_t> arrays =
        all_arrays(request.runs, levels, strength, context, budget);
    const std::size_t count = arrays.size() / request.runs / levels.size();
    meter.tick(count * (request.blocked ? levels.size() : 1) *
               scoring_cost(request) / 4);
    return best_among(request, arrays, order, meter);
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace aberration
