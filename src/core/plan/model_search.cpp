#include "core/plan/model_search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <utility>

#include "core/proof/efficiency_bound.h"
#include "core/search/model_climb.h"
#include "core/search/score.h"
#include "core/search/tie_score.h"
#include "core/search/whole_plots.h"

namespace aberration {
namespace {

constexpr std::size_t kModelTasksPerRound = 8;
constexpr std::size_t kMaxArraysPerRound = 4;

// The first rounds are short, so that a small effort is quick. Later ones go
// through these parts of the default work.
constexpr std::array<std::uint64_t, 6> kTaskParts = {512, 256, 512,
                                                     128, 256, 64};

// The work for the tables of a design that ties: any, and the last few.
constexpr double kTieTableCost = 2e6;
constexpr double kLastTableCost = 1e8;

ModelScale scale_of(const Request& request, Context& context) {
  Vector goals;
  for (std::size_t stage = 0; stage < request.layout.stages(); ++stage) {
    const bool is_orthogonal = stage > 0 && goals.back() > -kEqualLogD;
    goals.push_back(log_d_bound(request, stage, is_orthogonal, context));
  }
  Work work(context);
  return {request, goals, work};
}

std::uint64_t matrix_size(const Request& request) {
  std::uint64_t size = request.model->columns() + 1;
  for (const Blocking& own : request.layout.blockings) {
    size += group_count(own.blocks);
  }
  return size;
}

}  // namespace

ModelSearch::ModelSearch(const Request& request, std::uint64_t seed,
                         const Deadline& deadline, Context& context)
    : request_(request),
      deadline_(deadline),
      scale_(scale_of(request, context)),
      aims_(aims_of(request, request.max_order)),
      random_(scramble(seed + 1)),
      proof_(request) {
  for (ModelConstruction& construct : model_constructions_for(scale_)) {
    sources_.push_back({std::move(construct)});
  }
  if (ModelConstruction construct = spare_factors(scale_)) {
    spare_source_ = sources_.size();
    sources_.push_back({std::move(construct)});
  }
  sources_.emplace_back();
  Work work(context, random_.next());
  const bool is_all_kept = request.kept_runs() == request.runs;
  Draft draft = {random_runs(request, work),
                 {},
                 is_all_kept ? "the kept runs" : "random runs"};
  keep_if_best({draft, scale_.score(draft.columns, work)}, kTieTableCost, work);
}

void ModelSearch::start_from(Draft draft, Context& context) {
  draft.columns.resize(request_.factors());
  offer(draft);
  if (!fill_plots(scale_, draft.columns) ||
      forbidden_runs(request_, draft.columns, 1) > 0) {
    return;
  }
  Work work(context);
  keep_if_best({draft, scale_.score(draft.columns, work)}, kTieTableCost, work);
}

std::uint64_t ModelSearch::default_budget(const Request& request) {
  const std::uint64_t cells =
      (request.runs - request.kept_runs()) * matrix_size(request);
  const std::uint64_t by_runs =
      2000000000 +
      40000000 * (std::clamp<std::uint64_t>(request.runs, 100, 200) - 100);
  return std::min(by_runs, 20000000 + 4000 * cells * cells);
}

void ModelSearch::offer(const Draft& array) {
  if (arrays_.size() == kMaxArraysPerRound) arrays_.erase(arrays_.begin());
  arrays_.push_back(array);
}

bool ModelSearch::has_greatest_d() const {
  return request_.kept_runs() == request_.runs ||
         compare_d(best_.score.log_d, scale_.goals()) <= 0;
}

// Keeps about two thirds of a tuning that has done well.
Tuning ModelSearch::next_tuning(const Source& source) {
  Tuning tuning = source.tuning;
  const auto is_drawn = [&] { return !source.best || random_.one_in(3); };
  if (is_drawn()) tuning.tenure = 8U << random_.below(3);
  if (is_drawn()) tuning.patience = 1U << random_.below(5);
  if (is_drawn()) tuning.heat = 0.4 + 0.6 * random_.share();
  return tuning;
}

// The best of three, or any.
std::size_t ModelSearch::draw_source() {
  std::size_t chosen = random_.below(sources_.size());
  if (random_.one_in(3)) return chosen;
  for (std::size_t i = 0; i < std::max<std::size_t>(2, sources_.size() / 2);
       ++i) {
    const std::size_t other = random_.below(sources_.size());
    const std::optional<Leader>& own = sources_[chosen].best;
    const std::optional<Leader>& theirs = sources_[other].best;
    if (theirs && (!own || compare(theirs->score, own->score) < 0)) {
      chosen = other;
    }
  }
  return chosen;
}

std::vector<ModelSearch::Job> ModelSearch::plan_round(bool only_offers) {
  std::vector<Job> jobs;
  const std::size_t last = sources_.size() - 1;
  const auto add = [&](std::size_t source, std::optional<Draft> start,
                       bool is_array) {
    jobs.push_back({source, std::move(start), is_array,
                    next_tuning(sources_[source]), random_.next()});
  };
  for (Draft& array : std::exchange(arrays_, {})) {
    add(last, std::move(array), true);
  }
  if (std::exchange(has_new_d_, false) && spare_source_) {
    add(*spare_source_, std::nullopt, false);
  }
  const std::size_t count = only_offers   ? 0
                            : rounds_ < 2 ? 2
                                          : kModelTasksPerRound;
  while (jobs.size() < count) {
    std::size_t source = started_ < last ? started_++ : draw_source();
    if (source == last && !sources_[last].best) source = 0;
    const std::optional<Leader>& own = sources_[source].best;
    // At the greatest D, only new drafts can have other words.
    const bool resumes =
        own && (source == last || (!has_greatest_d() && random_.one_in(3)));
    add(source, resumes ? std::optional(own->draft) : std::nullopt, false);
  }
  return jobs;
}

std::uint64_t ModelSearch::task_budget() const {
  const std::uint64_t size = matrix_size(request_);
  const std::uint64_t first = 100000 + 10 * request_.runs * size * size;
  const std::uint64_t usual =
      default_budget(request_) / kTaskParts[rounds_ % kTaskParts.size()];
  return std::min(usual, first << std::min<std::size_t>(rounds_, 16));
}

void ModelSearch::run(Job& job, Task& task) const {
  std::optional<Draft> draft = std::move(job.start);
  if (job.is_array) {
    draft = assigned_array(scale_, std::move(*draft), best_, task);
  } else if (!draft) {
    draft = sources_[job.source].construct(best_, task);
  }
  if (!draft) return;
  const Columns start = draft->columns;
  const auto finish = [&] {
    if (draft->columns != start) {
      draft->search = std::max(draft->search, Draft::Search::kImproved);
    }
    Work work(task.context());
    ModelScore score = scale_.score(draft->columns, work);
    if (compare_d(score.log_d, best_.score.log_d) <= 0) {
      scale_.add_words(draft->columns, score, work);
    }
    job.result = {std::move(*draft), std::move(score)};
    job.spent = work.spent();
  };
  try {
    raise_d(scale_, draft->columns, task);
  } catch (const OutOfTime&) {
    finish();
    throw;
  }
  finish();
}

void ModelSearch::run_round(bool only_offers, Context& context) {
  if (deadline_.passed()) throw OutOfTime();
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "best so far: D = %.4f",
                std::exp(best_.score.log_d.back()));
  context.show_status(text.data());
  std::vector<Job> jobs = plan_round(only_offers);
  const std::uint64_t budget = task_budget();
  ++rounds_;
  std::atomic<bool> is_in_time{true};
  context.for_each(
      jobs.size(),
      context.workers_for(static_cast<double>(budget * jobs.size())),
      [&](std::size_t index, Context& worker) {
        Job& job = jobs[index];
        Task task(job.tuning, job.seed, budget, deadline_, worker);
        try {
          run(job, task);
        } catch (const OutOfTime&) {
          is_in_time = false;
        }
        job.spent += task.spent();
      });
  Work work(context);
  const std::uint64_t overhead = budget / 16;
  for (Job& job : jobs) {
    spent_ += static_cast<double>(job.spent + overhead);
    context.tick(job.spent, job.spent);
    if (!job.result) continue;
    update_source(job);
    keep_if_best(std::move(*job.result),
                 only_offers ? kLastTableCost : kTieTableCost, work);
  }
  spent_ += static_cast<double>(work.spent());
  if (!is_in_time) throw OutOfTime();
}

// An equal finding replaces a source's best, so that the search moves on.
void ModelSearch::update_source(const Job& job) {
  Source& source = sources_[job.source];
  if (source.best && compare(job.result->score, source.best->score) > 0) return;
  source.best = job.result;
  source.tuning = job.tuning;
}

// Negative if the other's are better, as far as they come within the cost.
int ModelSearch::compare_tables_with(const Columns& other, double cost,
                                     Work& work) const {
  const Columns& own = best_.draft.columns;
  const TieScale ties(request_, {best_.score.words, true});
  const std::size_t tables = own == other ? 0 : ties.tables_within(cost);
  for (std::size_t i = 0; i < tables; ++i) {
    const int order =
        compare_tables(ties.table(other, i, work), ties.table(own, i, work));
    if (order != 0) return order;
  }
  return 0;
}

bool ModelSearch::has_forced_tables(Context& context) const {
  return !request_.given.empty() ||
         aberration::has_forced_tables(request_, best_.draft.columns,
                                       proved_ > 0, context);
}

bool ModelSearch::has_tables_of(const Columns& other, Context& context) const {
  const TieScale ties(request_, {best_.score.words, true});
  Work work(context);
  return other == best_.draft.columns ||
         (ties.tables_within(kLastTableCost) == ties.all_tables() &&
          compare_tables_with(other, kLastTableCost, work) == 0);
}

void ModelSearch::keep_if_best(Leader finding, double table_cost, Work& work) {
  const bool is_first = best_.score.log_d.empty();
  if (!is_first && compare_d(finding.score.log_d, best_.score.log_d) > 0)
    return;
  const Columns& columns = finding.draft.columns;
  scale_.add_words(columns, finding.score, work);
  int order = is_first ? -1 : compare(finding.score, best_.score);
  if (order == 0) order = compare_tables_with(columns, table_cost, work);
  if (order >= 0) return;
  const bool has_other_words = finding.score.words != best_.score.words;
  has_new_d_ = has_new_d_ || (!is_first && compare_d(finding.score.log_d,
                                                     best_.score.log_d) < 0);
  best_ = std::move(finding);
  if (has_other_words) proved_ = 0;
  // The bounds on words are dear, and say little of a design with too low a D.
  if (!request_.given.empty()) {
    accept_proof();
  } else if (has_greatest_d()) {
    proved_ =
        std::max(proved_, proof_.extend(best_.score.words, work.context()));
  }
}

FoundDesign ModelSearch::result(Context& context) const {
  const Vector& log_d = best_.score.log_d;
  const std::size_t last = log_d.size() - 1;
  FoundDesign found;
  found.draft = best_.draft;
  found.is_singular = best_.score.is_singular();
  found.d = std::exp(log_d[last]);
  const double bound = log_d_bound(
      request_, last, last > 0 && log_d[last - 1] > -kEqualLogD, context);
  found.d_bound = std::exp(bound);
  found.is_d_proved = has_greatest_d() || log_d[last] > bound - kEqualLogD;
  const std::size_t proved = has_greatest_d() ? proved_ : 0;
  found.is_optimal = proved == aims_.size();
  found.proved_order =
      found.is_optimal ? request_.max_order : aims_[proved].order - 1;
  found.is_tie_proved = has_forced_tables(context);
  return found;
}

}  // namespace aberration
