#include "core/plan/model_planner.h"

#include <algorithm>
#include <cmath>

namespace aberration {
namespace {

// The work on arrays beside that on the model, while D is open and after.
constexpr double kArraysWhileOpen = 0.15;
constexpr double kArraysAfter = 2;

// With D and words settled, this part of the work goes to the blocks' words.
constexpr double kPartForBlockWords = 16;

// The best tables get this many rounds to be assigned to the factors.
constexpr std::size_t kRoundsForTables = 4;

bool can_use_arrays(const Request& request) {
  for (std::size_t factor = 0; factor < request.factors(); ++factor) {
    if (request.model->degree(factor) > 1) return false;
  }
  return request.factors() > 1 && request.given.empty() &&
         request.kept_runs() < request.runs;
}

Request array_request_for(const Request& request) {
  Request arrays = for_words_alone(request);
  for (std::uint32_t factor = 0; factor < request.factors(); ++factor) {
    arrays.levels[factor] = levels_in_use(request, factor).size();
  }
  if (has_plain_blocks(request) && request.kept_runs() == 0) {
    arrays.levels.push_back(group_count(request.layout.blockings[0].blocks));
    arrays.kept.emplace_back();
    arrays.blocked = true;
  }
  return arrays;
}

}  // namespace

ModelPlanner::ModelPlanner(const Request& request, const SearchOptions& options,
                           const Deadline& deadline, Context& context)
    : request_(request),
      options_(options),
      model_(request, options.seed, deadline, context),
      array_request_(array_request_for(request)),
      array_options_{options.effort, options.seed, options.breaks_ties, {}} {
  for (const Draft& start : options.starts) model_.start_from(start, context);
  if (!can_use_arrays(request)) return;
  arrays_.emplace(array_request_, array_options_, deadline,
                  [this](const Finding& finding) {
                    model_.offer(with_own_levels(finding.draft));
                  });
}

double ModelPlanner::spent() const {
  return model_.spent() + (arrays_ ? arrays_->spent() : 0);
}

Draft ModelPlanner::with_own_levels(Draft array) const {
  for (std::uint32_t factor = 0; factor < request_.factors(); ++factor) {
    const Column levels = levels_in_use(request_, factor);
    for (std::uint8_t& cell : array.columns[factor]) cell = levels[cell];
  }
  return array;
}

// Whether the arrays' proofs hold for the model's designs too.
bool ModelPlanner::has_same_words() const {
  return arrays_ && array_request_.levels == request_.levels;
}

// Whether no array can have fewer words than the best design.
bool ModelPlanner::matches_arrays(Context& context) const {
  if (!arrays_ || !arrays_->is_finished()) return false;
  // Unlike an array's, a factor outside the model need not be clear of blocks.
  for (std::size_t factor = 0; factor < request_.factors(); ++factor) {
    if (array_request_.blocked && !request_.model->uses(factor)) return false;
  }
  return model_.best().score.words <=
         words_by_aim(request_,
                      with_own_levels(arrays_->leader().draft).columns,
                      context);
}

void ModelPlanner::run_arrays(Context& context) {
  const bool is_after = model_.has_greatest_d();
  const double due =
      model_.spent() * (is_after ? kArraysAfter : kArraysWhileOpen) -
      (is_after ? 0 : static_cast<double>(short_task_work(array_request_)));
  while (arrays_->spent() < due && !arrays_->is_finished()) {
    arrays_->run_round(is_after, context);
  }
  if (arrays_->spent() > 0) {
    model_.offer(with_own_levels(arrays_->leader().draft));
  }
}

void ModelPlanner::search(Context& context) {
  if (request_.kept_runs() == request_.runs) return;
  const double budget =
      options_.effort *
      static_cast<double>(ModelSearch::default_budget(request_));
  bool is_settled = false;
  for (double end = budget; spent() < end;) {
    model_.run_round(false, context);
    if (model_.has_greatest_d() && !options_.breaks_ties) return;
    if (arrays_ && spent() < end) run_arrays(context);
    if (is_settled || !model_.has_greatest_d()) continue;
    is_settled = model_.has_least_words() || matches_arrays(context) ||
                 request_.factors() == 1;
    if (!is_settled) continue;
    const double parts = request_.given.empty() ? kPartForBlockWords : 4;
    end =
        std::min(end, spent() + (model_.weighs_blocks() ? budget / parts : 0));
  }
  if (!arrays_) return;
  if (!is_settled && model_.has_greatest_d() && arrays_->spent() > 0) {
    arrays_->finish_by_exhaustion(context);
    model_.offer(with_own_levels(arrays_->leader().draft));
    model_.run_round(true, context);
    is_settled = matches_arrays(context);
  }
  if (!is_settled) return;
  // The words are known, so the arrays' search soon has them, and its tables.
  while (!arrays_->is_finished() && spent() < budget &&
         !model_.has_forced_tables(context)) {
    arrays_->run_round(true, context);
  }
  if (!matches_arrays(context)) return;
  arrays_->search_ties(context);
  const Draft array = with_own_levels(arrays_->leader().draft);
  for (std::size_t round = 0; round < kRoundsForTables; ++round) {
    model_.offer(array);
    model_.run_round(true, context);
    if (model_.has_tables_of(array.columns, context)) break;
  }
}

FoundDesign ModelPlanner::result(Context& context) {
  const bool is_least =
      model_.has_greatest_d() && has_same_words() && matches_arrays(context) &&
      model_.best().score.words == arrays_->leader().score.words;
  if (!is_least) return model_.result(context);
  const FoundDesign array = arrays_->result(context);
  if (array.is_optimal) model_.accept_proof();
  FoundDesign found = model_.result(context);
  // Below strength 2, the arrays' ties go by the D of the main effects first.
  found.is_tie_proved =
      found.is_tie_proved ||
      (array.is_tie_proved &&
       strength_of(request_, model_.best().score.words) >= 2 &&
       model_.has_tables_of(array.draft.columns, context));
  return found;
}

}  // namespace aberration
