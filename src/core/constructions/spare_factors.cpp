// A factor that the model leaves out is there for the least words alone. So is
// the setting of a run in which a slope adds nothing to D.

#include <memory>
#include <utility>

#include "core/constructions/model_drafts.h"
#include "core/search/model_walk.h"

namespace aberration {
namespace {

// Changes the level of a run, or of its whole plot, or swaps two.
void move_spare_cells(const Request& request, std::uint32_t factor,
                      Column& cells, Random& random) {
  const std::size_t kept = request.kept_runs();
  const auto set = [&](std::size_t run, std::size_t level) {
    cells[run] = static_cast<std::uint8_t>(level);
    if (!request.layout.is_hard(factor)) return;
    const Groups& plots = request.layout.plots[factor];
    for (std::size_t other = kept; other < request.runs; ++other) {
      if (plots[other] == plots[run]) cells[other] = cells[run];
    }
  };
  const std::size_t run = kept + random.below(request.runs - kept);
  if (random.one_in(2)) {
    set(run, random.below(request.levels[factor]));
    return;
  }
  const std::size_t other = kept + random.below(request.runs - kept);
  const std::uint8_t level = cells[run];
  set(run, cells[other]);
  set(other, level);
}

}  // namespace

ModelConstruction spare_factors(const ModelScale& scale) {
  const Request& request = scale.request();
  FactorSet free;
  FactorSet bound;
  for (std::uint32_t j = 0; j < request.factors(); ++j) {
    if (!request.given.empty()) continue;
    if (request.model->uses(j)) {
      if (request.model->degree(j) == 1 && request.levels[j] > 2)
        bound.push_back(j);
      continue;
    }
    const bool is_bound =
        request.layout.is_hard(j) || request.exclusion_of(j) != nullptr;
    (is_bound ? bound : free).push_back(j);
  }
  if (free.empty() && bound.empty()) return nullptr;
  // With exclusions, the search for words would change the other factors too.
  const auto words = std::make_shared<Request>(for_words_alone(request));
  words->exclusions.clear();
  return [&scale, words, free, bound](const Leader& leader, Task& task) {
    Draft draft = leader.draft;
    if (!free.empty()) {
      for (const std::uint32_t j : free) draft.columns[j].clear();
      draft = completed_by_words(*words, std::move(draft), task);
    }
    if (bound.empty()) return draft;
    const Proposal propose = [&](Columns& next) {
      const std::uint32_t j = task.random.pick(bound);
      move_spare_cells(scale.request(), j, next[j], task.random);
      return true;
    };
    walk_designs(scale, leader.score.log_d, propose, task.budget() / 2,
                 draft.columns, task);
    return draft;
  };
}

}  // namespace aberration
