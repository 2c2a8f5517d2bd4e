#include "core/plan/tie_break.h"

#include <algorithm>
#include <utility>

#include "core/search/avoid.h"
#include "core/search/swap_search.h"
#include "core/search/switching.h"

namespace aberration {
namespace {

constexpr std::size_t kJobsPerRound = 8;
constexpr std::size_t kMaxWaiting = 32;
constexpr std::uint64_t kMaxTieWork = 400000000;
constexpr std::uint64_t kWalksPerEffort = 64;

// Isomorphic designs tie at every order, so the orders after the first count
// only while a score stays this cheap: between findings, and within a walk.
constexpr double kScoreCost = 1e6;
constexpr double kWalkScoreCost = 5e4;

}  // namespace

TieBreak::TieBreak(const Request& request, std::uint64_t seed,
                   const Deadline& deadline)
    : request_(request), deadline_(deadline), random_(scramble(seed)) {}

std::uint64_t TieBreak::default_budget() const {
  return std::min(default_work(request_) / 4, kMaxTieWork);
}

void TieBreak::replace_best(Finding finding) {
  best_ = std::move(finding);
  is_settled_ = is_proved_ = false;
  tie_.reset();
  waiting_.clear();
  scale_.emplace(request_, best_->score);
  tables_ = std::max(
      scale_->tables_within(kScoreCost),
      std::min<std::size_t>(scale_->tables_within(kMaxTieWork / 4.0), 1));
}

void TieBreak::offer(const Finding& finding) {
  if (!best_ || finding.score < best_->score) {
    replace_best(finding);
  } else if (!(best_->score < finding.score) && waiting_.size() < kMaxWaiting) {
    waiting_.push_back(finding);
  }
}

void TieBreak::settle(Finding finding, bool is_proved) {
  best_ = std::move(finding);
  is_settled_ = true;
  is_proved_ = is_proved;
}

bool TieBreak::is_open() const {
  // Among regular fractions with two or three levels, the words decide all.
  const Levels levels = request_.distinct_levels();
  if (request_.regular && levels.size() == 1 && levels[0] <= 3) return false;
  return best_ && !is_settled_ &&
         (tables_ > 0 || (scale_->weighs_information() &&
                          scale_->cost(0) <= kMaxTieWork / 4.0));
}

// Mostly one that has reached the best words.
const Source* TieBreak::draw_source(const std::vector<Source>& sources) {
  std::vector<const Source*> proven;
  for (const Source& source : sources) {
    if (source.best && !(best_->score < source.best->score))
      proven.push_back(&source);
  }
  return proven.empty() || random_.one_in(4) ? &random_.pick(sources)
                                             : random_.pick(proven);
}

std::vector<TieBreak::Job> TieBreak::plan_round(
    const std::vector<Source>& sources) {
  std::vector<Job> jobs;
  // Costly scores leave room for few.
  const auto most = static_cast<std::size_t>(
      std::max(2.0, kMaxTieWork / 8.0 / scale_->cost(tables_)));
  for (std::size_t i = 0; i < std::min(kJobsPerRound, most); ++i) {
    Job job = {Start::kBest, random_.next(), *best_};
    if (!sources.empty() && (request_.regular || random_.one_in(2))) {
      job.start = Start::kRedrawn;
      job.source = draw_source(sources);
      if (job.source->best) job.finding.tuning = job.source->best->tuning;
    } else if (!request_.regular && random_.one_in(3)) {
      job.start = Start::kRebuilt;
    }
    jobs.push_back(std::move(job));
  }
  waiting_.resize(std::min(waiting_.size(), most));
  for (Finding& finding : std::exchange(waiting_, {})) {
    jobs.push_back({Start::kWaiting, 0, std::move(finding)});
  }
  return jobs;
}

Draft TieBreak::new_draft(const Job& job, Task& task) const {
  Draft draft = job.finding.draft;
  if (job.start == Start::kRedrawn) {
    draft = job.source->construct(task);
    relabel_around_exclusions(request_, draft, task);
  } else {
    draft.group = {};
    for (std::size_t count = 1 + task.random.below(2); count > 0; --count) {
      draft.columns[task.random.below(request_.columns())].clear();
    }
  }
  // A construction that has the words needs no search.
  const bool is_whole =
      std::count(draft.columns.begin(), draft.columns.end(), Column()) == 0 &&
      forbidden_runs(request_, draft.columns, 1) == 0;
  task.spend(2 * scoring_cost(request_));
  if (is_whole && words_by_aim(request_, draft.columns, task.context()) ==
                      best_->score.words) {
    return draft;
  }
  return swap_search(request_, std::move(draft), task);
}

// Takes every move that is not for the worse.
void TieBreak::walk(Finding& finding, Work& work) const {
  if (request_.regular || !Switching::suits(request_)) return;
  const std::size_t tables = std::max(scale_->tables_within(kWalkScoreCost),
                                      std::min<std::size_t>(tables_, 1));
  const std::uint64_t length = default_budget() / kWalksPerEffort;
  const std::uint64_t end =
      work.spent() + length +
      4 * static_cast<std::uint64_t>(scale_->cost(tables));
  Switching switching(request_, finding.draft.columns, work);
  std::optional<TieScore> score;
  bool has_moved = false;
  while (work.spent() < end && switching.move(length / 4)) {
    if (!score)
      score = scale_->score(finding.draft.columns, tables, nullptr, work);
    std::optional<TieScore> next =
        scale_->score(switching.columns(), tables, &*score, work);
    if (next) {
      score = std::move(next);
      has_moved = true;
    } else {
      switching.undo();
    }
  }
  if (!has_moved) return;
  finding.draft.columns = switching.columns();
  finding.draft.group = {};
  finding.draft.search =
      std::max(finding.draft.search, Draft::Search::kImproved);
}

void TieBreak::run(Job& job, Context& context) const {
  Task task(job.finding.tuning, job.seed,
            short_task_work(request_) / (job.start == Start::kRebuilt ? 4 : 1),
            deadline_, context);
  Finding& finding = job.finding;
  const auto ties = [&] {
    task.spend(scoring_cost(request_));
    finding.score = {words_by_aim(request_, finding.draft.columns, context)};
    if (best_->score < finding.score) return false;
    finding.score.is_singular = is_singular(request_, finding.draft.columns,
                                            finding.score.words, context);
    return !(finding.score < best_->score) && !(best_->score < finding.score);
  };
  const bool is_new =
      job.start == Start::kRebuilt || job.start == Start::kRedrawn;
  if (is_new) finding.draft = new_draft(job, task);
  if (!is_new || ties()) {
    if (job.start != Start::kWaiting) walk(finding, task);
    if (finding.draft.columns != best_->draft.columns && ties()) {
      job.tie = scale_->score(finding.draft.columns, tables_, &*tie_, task);
    }
  }
  job.spent = task.spent() + scoring_cost(request_);
}

void TieBreak::run_round(const std::vector<Source>& sources, Context& context) {
  if (!tie_) {
    Work work(0, 0, deadline_, context);
    tie_ = scale_->score(best_->draft.columns, tables_, nullptr, work);
    spent_ += static_cast<double>(work.spent());
  }
  std::vector<Job> jobs = plan_round(sources);
  context.for_each(
      jobs.size(),
      context.workers_for(static_cast<double>(default_budget()) / 64),
      [&](std::size_t index, Context& worker) { run(jobs[index], worker); });
  for (Job& job : jobs) {
    spent_ += static_cast<double>(job.spent);
    if (job.finding.score < best_->score) {
      replace_best(std::move(job.finding));
    } else if (job.tie && tie_ && compare(*job.tie, *tie_) < 0) {
      best_ = std::move(job.finding);
      tie_ = std::move(job.tie);
    }
  }
}

}  // namespace aberration
