#include "core/model_moves/model_moves.h"

#include <utility>

#include "core/score/finding.h"

namespace aberration {

void walk_designs(const ModelScale& scale, const Proposal& propose,
                  std::uint64_t length, Columns& columns, Task& task) {
  if (!task.uses("walk")) return;
  const Request& request = scale.request();
  const std::uint64_t end = task.spent() + length;
  Score score = scale.score(columns, task);
  Columns next;
  for (std::size_t idle = 0;
       task.spent() < end && idle < kIdleProposals * columns.size(); ++idle) {
    next = columns;
    task.spend(500 + columns.size() * (10 + request.runs / 4));
    if (!propose(next) || next == columns ||
        !request.layout.holds_plots(next) ||
        forbidden_runs(request, next, 1) > 0) {
      continue;
    }
    Score own = scale.score(next, task);
    int order = compare_stages(own, score);
    if (order == 0 && !own.is_singular &&
        compare_merits(own, task.leader->score) <= 0) {
      scale.add_words(columns, score, task);
      scale.add_words(next, own, task);
      order = compare_words(own, score);
    }
    if (order > 0) continue;
    if (order < 0) idle = 0;
    std::swap(columns, next);
    score = std::move(own);
  }
}

bool reassign_factors(const Request& request, Columns& columns,
                      Random& random) {
  if (request.kept_runs() > 0) return false;
  const std::uint32_t factor = random.below(request.factors());
  const std::uint32_t s = request.levels[factor];
  const bool do_levels_matter = request.exclusion_of(factor) != nullptr ||
                                (s > 2 && request.model->degree(factor) > 0);
  if (!do_levels_matter || random.one_in(2)) {
    std::swap(columns[factor], columns[random.pick(request.factors_with(s))]);
    return true;
  }
  const std::vector<std::uint32_t> renamed = random.order(s);
  for (std::uint8_t& cell : columns[factor]) {
    cell = static_cast<std::uint8_t>(renamed[cell]);
  }
  return true;
}

}  // namespace aberration
