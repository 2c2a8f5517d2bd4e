#include "core/constructions/model_drafts.h"

#include <algorithm>
#include <utility>

#include "core/search/interchange.h"
#include "core/search/model_walk.h"
#include "core/search/swap_search.h"
#include "core/search/whole_plots.h"

namespace aberration {
namespace {

constexpr std::size_t kWaysToFillPlots = 50;

bool can_replicate_evenly(const Request& request) {
  if (request.given.empty()) return request.runs % request.levels[0] == 0;
  const std::vector<RunList> copies = members_of(labels_of(request.given[0]));
  return std::all_of(copies.begin(), copies.end(), [&](const RunList& own) {
    return own.size() * request.levels[0] == request.runs;
  });
}

// Whether the model has all sets of factors up to some size as its terms.
bool treats_factors_alike(const Model& model, std::size_t factors) {
  std::size_t order = 0;
  for (const Effect& effect : model.effects()) {
    order = std::max(order, effect.size());
  }
  double sets = 0;
  for (std::size_t size = 1; size <= order; ++size) {
    sets += binomial(factors, size);
  }
  return sets == static_cast<double>(model.effects().size());
}

}  // namespace

Draft completed_by_words(const Request& request, Draft draft, Task& task) {
  Tuning tuning;
  tuning.focus = 1 + task.random.below(4);
  tuning.has_longest_orbits = true;
  Task part(tuning, task.random.next(), task.budget() / 2, task.deadline(),
            task.context());
  draft.columns = swap_search(request, draft, part).columns;
  task.spend(part.spent());
  return draft;
}

ModelConstructions model_constructions_for(const ModelScale& scale) {
  const Request& request = scale.request();
  ModelConstructions offers;
  offers.emplace_back([&request](const Leader& /*leader*/, Task& task) {
    return Draft{random_runs(request, task),
                 {},
                 request.given.empty() ? "a search from random runs"
                                       : "a search from random blocks",
                 Draft::Search::kAll};
  });
  if (request.kept_runs() > 0) return offers;
  if (request.factors() > 1) {
    offer_reblocking(scale, offers);
    if (request.given.empty()) {
      offer_linear_columns(scale, offers);
      offer_shifted_blocks(scale, offers);
    }
  } else if (request.model->degree(0) == 0 && !request.layout.variance_ratio &&
             can_replicate_evenly(request)) {
    offer_lattices(scale, offers);
    offer_developed_blocks(scale, offers);
  }
  return offers;
}

std::optional<Draft> assigned_array(const ModelScale& scale, Draft draft,
                                    const Leader& leader, Task& task) {
  const Request& request = scale.request();
  Columns& columns = draft.columns;
  draft.group = {};
  if (columns.size() > request.factors()) {
    const RunList order = sorted_by(labels_of(columns.back()));
    columns.pop_back();
    columns = moved_runs(columns, order, scale.grid().order);
  }
  const Proposal propose = [&](Columns& next) {
    return reassign_factors(request, next, task.random) &&
           fill_plots(scale, next);
  };
  bool is_allowed =
      fill_plots(scale, columns) && forbidden_runs(request, columns, 1) == 0;
  for (std::size_t i = 0; i < kWaysToFillPlots && !is_allowed; ++i) {
    is_allowed = propose(columns) && forbidden_runs(request, columns, 1) == 0;
  }
  if (!is_allowed) return std::nullopt;
  const bool has_plots = request.layout.variance_ratio.has_value();
  const auto is_done = [&] {
    return compare_d(scale.score(columns, task).log_d, scale.goals()) == 0;
  };
  if (has_plots || (!treats_factors_alike(*request.model, request.factors()) &&
                    !is_done())) {
    walk_designs(scale, leader.score.log_d, propose, task.budget() / 2, columns,
                 task);
  }
  // Changing its cells would cost the array its words, so its runs move first.
  if (!request.layout.blockings.empty() && !is_done()) {
    interchange_runs(scale, 0, task.tuning.heat, task.budget() / 2, columns,
                     task);
  }
  return draft;
}

}  // namespace aberration
