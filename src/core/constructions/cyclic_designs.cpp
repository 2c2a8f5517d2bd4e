// Designs whose factors and runs move in cycles, as those of a circulant
// matrix.

#include <string>
#include <utility>

#include "core/constructions/constructions.h"
#include "core/search/annealing.h"

namespace aberration {
namespace {

constexpr std::size_t kMaxCyclicRuns = 160;
constexpr std::size_t kSymmetryDraws = 20;

std::optional<CyclicSymmetry> draw_symmetry(const Request& request,
                                            std::uint32_t order,
                                            Random& random) {
  for (std::size_t draw = 0; draw < kSymmetryDraws; ++draw) {
    if (auto symmetry = random_symmetry(request, order, random))
      return symmetry;
  }
  return std::nullopt;
}

}  // namespace

void offer_cyclic_symmetries(const Request& request, Constructions& offers) {
  if (request.runs > kMaxCyclicRuns || !request.exclusions.empty()) return;
  for (std::uint32_t order = request.runs; order > 2; --order) {
    // Most factors and runs should move.
    std::size_t moving = 0;
    for (const std::uint32_t s : request.distinct_levels()) {
      moving += request.factors_with(s).size() / order * order;
    }
    Random random(order);
    if (3 * moving < 2 * request.factors() ||
        8 * (request.runs % order) > request.runs ||
        !draw_symmetry(request, order, random)) {
      continue;
    }
    const Construction search = [&request, order](Task& task) {
      Draft draft = {Columns(request.columns()),
                     {},
                     "a search among designs with a cycle of " +
                         std::to_string(order) + " factors"};
      if (auto symmetry = draw_symmetry(request, order, task.random)) {
        draft.columns = anneal(request, std::move(*symmetry), task);
      }
      return draft;
    };
    // Long cycles that move every run hit or miss, so they get more tries.
    const bool is_free = request.runs % order == 0 && order >= 5;
    offers.insert(offers.end(), is_free ? 3 : 1, search);
  }
}

}  // namespace aberration
