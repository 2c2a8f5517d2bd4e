#include "core/model_moves/model_moves.h"

#include <algorithm>
#include <utility>

#include "core/model_moves/folding.h"

namespace aberration {
namespace {

bool is_at_goal(const ModelScale& scale, std::size_t stage, double merit) {
  return merit > scale.bound(stage) - kEqualMerit;
}

std::uint64_t work_left(const Task& task) {
  return task.budget() - std::min(task.budget(), task.spent());
}

// Until no kind of move gains. Returns the first stage's merit.
double settle(const ModelScale& scale, Columns& columns, Task& task) {
  const Request& request = scale.request();
  const bool has_plots = request.layout.variance_ratio.has_value();
  const std::size_t patience = task.tuning.patience * request.runs;
  for (double before = 3 * kSingularMerit;;) {
    if (request.has_candidates()) {
      exchange_points(scale, patience, columns, task);
    } else {
      exchange_cells(scale, patience, columns, task);
    }
    const double merit = scale.stage(0).merit(columns, task);
    if (request.layout.blockings.empty() || is_at_goal(scale, 0, merit) ||
        merit <= before + kEqualMerit) {
      return merit;
    }
    const Columns start = columns;
    interchange_runs(
        scale, 0, has_plots ? 0 : std::min(work_left(task), task.budget() / 16),
        columns, task);
    if (has_plots && task.uses("whole plots"))
      improve_plots(scale, columns, task);
    if (columns == start) return merit;
    before = merit;
  }
}

// Shakes the best, and lets it settle again.
void choose_runs(const ModelScale& scale, std::uint64_t end, Columns& columns,
                 Task& task) {
  double best = settle(scale, columns, task);
  while (task.spent() < end && !is_at_goal(scale, 0, best) &&
         task.uses("shaking")) {
    Columns next = columns;
    shake(scale.request(), next, task);
    const double merit = settle(scale, next, task);
    if (merit < best - kEqualMerit) continue;
    best = std::max(best, merit);
    columns = std::move(next);
  }
}

}  // namespace

void raise_merit(const ModelScale& scale, Columns& columns, Task& task) {
  const Request& request = scale.request();
  if (request.kept_runs() == request.runs) return;
  if (request.demands_clear) {
    improve_fold_over(scale, columns, task);
    return;
  }
  // Treatments of one factor are best replicated about evenly, so the work goes
  // to their places.
  const bool places_only =
      !request.given.empty() ||
      (request.factors() == 1 && request.model->degree(0) == 0 &&
       !request.layout.blockings.empty() && !request.layout.variance_ratio &&
       !request.has_candidates() && !request.has_local_exclusion());
  for (std::size_t stage = 0; stage < scale.stages(); ++stage) {
    if (is_at_goal(scale, stage, scale.stage(stage).merit(columns, task))) {
      continue;
    }
    const std::uint64_t work = work_left(task) / (scale.stages() - stage);
    if (stage == 0 && !places_only) {
      choose_runs(scale, task.spent() + work, columns, task);
      continue;
    }
    interchange_runs(scale, stage, work, columns, task);
    if (stage == 0 && request.given.empty()) {
      exchange_cells(scale, 0, columns, task);
    }
  }
}

}  // namespace aberration
