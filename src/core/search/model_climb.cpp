#include "core/search/model_climb.h"

#include <algorithm>
#include <utility>

#include "core/search/exchange.h"
#include "core/search/interchange.h"
#include "core/search/whole_plots.h"

namespace aberration {
namespace {

bool is_at_goal(const ModelScale& scale, std::size_t stage, double log_d) {
  return log_d > scale.goals()[stage] - kEqualLogD;
}

std::uint64_t work_left(const Task& task) {
  return task.budget() - std::min(task.budget(), task.spent());
}

// Until no kind of move gains. Returns the first stage's log D.
double settle(const ModelScale& scale, Columns& columns, Task& task) {
  const Request& request = scale.request();
  const bool has_plots = request.layout.variance_ratio.has_value();
  const std::size_t patience = task.tuning.patience * request.runs;
  for (double before = 3 * kSingularLogD;;) {
    exchange_cells(scale, patience, columns, task);
    const double log_d = scale.criterion(0).log_d(columns, task);
    if (request.layout.blockings.empty() || is_at_goal(scale, 0, log_d) ||
        log_d <= before + kEqualLogD) {
      return log_d;
    }
    const Columns start = columns;
    interchange_runs(
        scale, 0, task.tuning.heat,
        has_plots ? 0 : std::min(work_left(task), task.budget() / 16), columns,
        task);
    if (has_plots) improve_plots(scale, columns, task);
    if (columns == start) return log_d;
    before = log_d;
  }
}

// Shakes the best, and lets it settle again.
void choose_runs(const ModelScale& scale, std::uint64_t end, Columns& columns,
                 Task& task) {
  double best = settle(scale, columns, task);
  while (task.spent() < end && !is_at_goal(scale, 0, best)) {
    Columns next = columns;
    shake(scale.request(), next, task);
    const double log_d = settle(scale, next, task);
    if (log_d < best - kEqualLogD) continue;
    best = std::max(best, log_d);
    columns = std::move(next);
  }
}

}  // namespace

void raise_d(const ModelScale& scale, Columns& columns, Task& task) {
  const Request& request = scale.request();
  if (request.kept_runs() == request.runs) return;
  // Treatments of one factor are best replicated about evenly, so the work goes
  // to their places.
  const bool places_only =
      !request.given.empty() ||
      (request.factors() == 1 && request.model->degree(0) == 0 &&
       !request.layout.blockings.empty() && !request.layout.variance_ratio);
  for (std::size_t stage = 0; stage < scale.stages(); ++stage) {
    if (is_at_goal(scale, stage, scale.criterion(stage).log_d(columns, task))) {
      continue;
    }
    const std::uint64_t work = work_left(task) / (scale.stages() - stage);
    if (stage == 0 && !places_only) {
      choose_runs(scale, task.spent() + work, columns, task);
      continue;
    }
    interchange_runs(scale, stage, task.tuning.heat, work, columns, task);
    if (stage == 0 && request.given.empty()) {
      exchange_cells(scale, 0, columns, task);
    }
  }
}

}  // namespace aberration
