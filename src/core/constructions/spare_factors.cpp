// A factor that the model leaves out is there for the least words alone. So is
// the setting of a run in which a slope adds no merit.

#include <algorithm>
#include <utility>

#include "core/constructions/model_drafts.h"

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

bool is_spare(const Request& request, std::uint32_t factor) {
  return request.given.empty() && !request.demands_clear &&
         !request.has_candidates() &&
         (!request.model->uses(factor) ||
          (request.model->degree(factor) == 1 && request.levels[factor] > 2));
}

}  // namespace

bool has_spare_cells(const Request& request) {
  const FactorSet all = first_set(request.factors());
  return std::any_of(all.begin(), all.end(),
                     [&](std::uint32_t j) { return is_spare(request, j); });
}

Draft with_spare_cells_set(const ModelScale& scale, Draft draft, Task& task) {
  const Request& request = scale.request();
  FactorSet bound;
  for (std::uint32_t j = 0; j < request.factors(); ++j) {
    if (!is_spare(request, j)) continue;
    if (request.model->uses(j) || request.layout.is_hard(j) ||
        request.exclusion_of(j) != nullptr) {
      bound.push_back(j);
    } else {
      draft.columns[j].clear();
    }
  }
  if (std::count(draft.columns.begin(), draft.columns.end(), Column()) > 0) {
    // With exclusions, the search for words would change the other factors too.
    Outline free = static_cast<const Outline&>(request);
    free.exclusions.clear();
    draft = completed_by_words(free, std::move(draft), task);
  }
  if (bound.empty()) return draft;
  const Proposal propose = [&](Columns& next) {
    const std::uint32_t j = task.random.pick(bound);
    move_spare_cells(request, j, next[j], task.random);
    return true;
  };
  walk_designs(scale, propose, task.budget() / 2, draft.columns, task);
  return draft;
}

}  // namespace aberration
