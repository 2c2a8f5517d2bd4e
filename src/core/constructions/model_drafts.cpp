#include "core/constructions/model_drafts.h"

#include <algorithm>
#include <utility>

#include "core/word_moves/swap_search.h"

namespace aberration {
namespace {

bool can_replicate_evenly(const Request& request) {
  if (request.given.empty()) return request.runs % request.levels[0] == 0;
  const bool is_listed = request.model->points() != nullptr;
  const std::vector<RunList> copies = members_of(
      is_listed ? points_of(request.given) : labels_of(request.given[0]));
  const std::size_t count =
      is_listed ? request.model->entries() : request.levels[0];
  return std::all_of(copies.begin(), copies.end(), [&](const RunList& own) {
    return own.size() * count == request.runs;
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

Draft completed_by_words(const Outline& outline, Draft draft, Task& task) {
  Tuning tuning;
  tuning.focus = 1 + task.random.below(4);
  tuning.has_longest_orbits = true;
  Task part(tuning, task.random.next(), task.budget() / 2, task.context());
  draft.columns = swap_search(outline, draft, part).columns;
  task.spend(part.spent());
  return draft;
}

Sources model_constructions_for(const ModelScale& scale) {
  const Request& request = scale.request();
  Sources offers;
  if (request.demands_clear) {
    offer_screening_designs(scale, offers);
    return offers;
  }
  offers.push_back({"random runs for a model", [&request](Task& task) {
                      return Draft{random_runs(request, task),
                                   {},
                                   request.given.empty()
                                       ? "a search from random runs"
                                       : "a search from random blocks",
                                   Draft::Search::kAll};
                    }});
  if (has_spare_cells(request)) {
    offers.push_back({"spare cells", [&scale](Task& task) {
                        return with_spare_cells_set(scale, task.leader->draft,
                                                    task);
                      }});
  }
  if (request.kept_runs() > 0 || request.has_local_exclusion()) return offers;
  if (request.model->points() != nullptr) {
    if (request.model->entries() > 0 && can_replicate_evenly(request))
      offer_lattices(scale, offers);
  } else if (request.factors() > 1) {
    offer_screening_designs(scale, offers);
    offer_circulant_matrices(scale, offers);
    offer_reblocking(scale, offers);
    if (request.given.empty()) offer_shifted_blocks(scale, offers);
  } else if (request.model->degree(0) == 0 && !request.layout.variance_ratio &&
             can_replicate_evenly(request)) {
    offer_lattices(scale, offers);
    offer_developed_blocks(scale, offers);
  }
  return offers;
}

Draft assigned_array(const ModelScale& scale, Draft draft, Task& task) {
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
  if (!is_allowed) return {};
  const bool has_plots = request.layout.variance_ratio.has_value();
  const auto is_done = [&] { return scale.score(columns, task).is_at_bound(); };
  if (has_plots || (!treats_factors_alike(*request.model, request.factors()) &&
                    !is_done())) {
    walk_designs(scale, propose, task.budget() / 2, columns, task);
  }
  // Changing its cells would cost the array its words, so its runs move first.
  if (!request.layout.blockings.empty() && !is_done()) {
    interchange_runs(scale, 0, task.budget() / 2, columns, task);
  }
  return draft;
}

}  // namespace aberration
