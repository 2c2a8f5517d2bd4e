#include "core/plan/word_search.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "core/search/avoid.h"
#include "core/search/swap_search.h"

namespace aberration {
namespace {

constexpr std::size_t kTasksPerRound = 8;

// Short tasks try many starts, and long ones dig deep.
constexpr std::array<std::uint64_t, 7> kTaskLengths = {1, 1, 2, 1, 1, 2, 4};

// Beyond this many pairs of runs times columns, one task can outlast a round.
constexpr std::uint64_t kHugeSize = 20000000;

// Parts of the default work: what a draft gets before it must keep up with the
// best, and what a round of a huge design is filled to.
constexpr std::uint64_t kPartPerHopelessDraft = 64;
constexpr std::uint64_t kPartPerHugeRound = 4;

}  // namespace

WordSearch::WordSearch(const Request& request, const SearchOptions& options,
                       const Deadline& deadline, Listener listener)
    : request_(request),
      deadline_(deadline),
      listener_(std::move(listener)),
      aims_(aims_of(request, request.max_order)),
      random_(options.seed),
      proof_(request),
      starts_(options.starts) {
  for (Draft& draft : starts_) {
    draft.columns.resize(request.columns());
    // A search from it would leave the regular fractions.
    if (request.regular) continue;
    sources_.push_back({[draft](Task& /*task*/) { return draft; }, {}});
  }
  for (Construction& construct : constructions_for(request)) {
    sources_.push_back({std::move(construct), {}});
  }
}

void WordSearch::start(Context& context) {
  if (request_.kept_runs() == request_.runs) {
    offer({request_.kept, {}, "the kept runs"}, context);
  } else if (request_.regular) {
    Task task({}, random_.next(), 0, Deadline::never(), context);
    offer(sources_[0].construct(task), context);
  } else {
    const Draft draft =
        filled_in({Columns(request_.columns()), {}, "random runs"});
    keep_if_best(*judge(draft, context), context);
    is_makeshift_ = true;
  }
  for (const Draft& given : starts_) offer(filled_in(given), context);
}

double WordSearch::run_round(Context& context) {
  if (deadline_.passed()) throw OutOfTime();
  context.show_status(status());
  std::vector<Job> jobs = plan_round();
  const bool is_in_time = run_jobs(
      jobs,
      short_task_work(request_) * kTaskLengths[rounds_++ % kTaskLengths.size()],
      context);
  double spent = 0;
  for (Job& job : jobs) {
    spent += static_cast<double>(job.spent);
    context.tick(job.spent, job.spent);
    if (!job.resumes) sources_[job.source].cost = job.spent;
    if (job.result) take(std::move(*job.result), sources_[job.source], context);
  }
  if (!is_in_time) throw OutOfTime();
  return spent;
}

bool WordSearch::is_finished() const {
  return !is_makeshift_ && proved_ >= best_->score.words.size() &&
         !best_->score.is_singular;
}

FoundDesign WordSearch::result() const {
  FoundDesign found;
  found.draft = best_->draft;
  found.is_optimal = proved_ == aims_.size();
  found.proved_order =
      found.is_optimal ? request_.max_order : aims_[proved_].order - 1;
  found.is_singular = best_->score.is_singular;
  if (proved_ < best_->score.words.size()) {
    const BigInt scale = request_.runs * request_.runs;
    found.open = {aims_[proved_],
                  {best_->score.words[proved_], scale},
                  {proof_.bound(proved_), scale}};
  }
  return found;
}

Draft WordSearch::filled_in(Draft draft) {
  for (std::size_t j = 0; j < request_.columns(); ++j) {
    if (!draft.columns[j].empty()) continue;
    draft.columns[j] = filled_evenly(request_.kept[j], request_.runs,
                                     request_.levels[j], random_);
  }
  mend_forbidden_runs(request_, draft, random_);
  return draft;
}

std::string WordSearch::status() const {
  const WordCounts& words = best_->score.words;
  std::size_t first = 0;
  while (first + 1 < words.size() && (words[first] == 0 || first < proved_))
    ++first;
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "best so far: A%d = %.4g",
                static_cast<int>(aims_[first].order),
                to_double({words[first], request_.runs * request_.runs}));
  return text.data();
}

// Keeps about two thirds of a tuning that has done well.
Tuning WordSearch::next_tuning(const std::optional<Finding>& model) {
  Tuning tuning = model ? model->tuning : Tuning();
  const auto draw = [&](std::uint32_t& setting, std::uint32_t value) {
    if (!model || random_.one_in(3)) setting = value;
  };
  draw(tuning.low_bits, 2 + random_.below(7));
  draw(tuning.high_bits, 3 + random_.below(8));
  draw(tuning.penalty_bits, 2 + random_.below(8));
  draw(tuning.tenure, 2U << random_.below(4));
  draw(tuning.patience, 1U << random_.below(4));
  tuning.focus =
      std::max<std::size_t>(proved_, 1) + (random_.one_in(4) ? 1 : 0);
  tuning.checks_rank = has_met_singular_ && request_.parameters() <= 100;
  return tuning;
}

// The better of two. But small gains do not lead to a higher strength, so
// while that may exist, all sources are alike.
std::size_t WordSearch::other_source() {
  const bool may_gain_strength =
      proved_ < best_->score.words.size() && proof_.bound(proved_) == 0;
  if (may_gain_strength) return random_.below(sources_.size());
  const std::size_t first = random_.below(ranking_.size());
  return ranking_[std::min<std::size_t>(first, random_.below(ranking_.size()))];
}

// The best source most often, the next one a quarter less, and so on.
std::size_t WordSearch::favourite_source() {
  std::size_t rank = 0;
  while (!random_.one_in(4)) ++rank;
  return ranking_[rank % ranking_.size()];
}

// What it should take beyond its budget.
std::uint64_t WordSearch::cost_of(const Job& job) const {
  return job.resumes ? 0 : sources_[job.source].cost;
}

std::vector<WordSearch::Job> WordSearch::plan_round() {
  const bool is_huge =
      std::uint64_t{request_.runs} * request_.runs * request_.columns() >
      kHugeSize;
  const std::uint64_t most = default_work(request_) / kPartPerHugeRound;
  std::vector<Job> jobs;
  // Threads wait for each other after a round, so it has several jobs for each
  // if their cost allows.
  for (std::uint64_t expected = 0;
       jobs.size() < kTasksPerRound &&
       (!is_huge || expected < most || jobs.size() % 2 == 1);) {
    Job& job = jobs.emplace_back();
    job.resumes = false;
    if (started_ < sources_.size() || ranking_.empty()) {
      job.source = started_++ % sources_.size();
    } else if (random_.one_in(3)) {
      job.source = other_source();
    } else {
      job.source = favourite_source();
      job.resumes = random_.one_in(2) && !request_.regular;
    }
    job.tuning = next_tuning(sources_[job.source].best);
    job.seed = random_.next();
    expected += std::min(cost_of(job), most);
  }
  return jobs;
}

Draft WordSearch::draft_for(const Job& job, Task& task) const {
  const Source& source = sources_[job.source];
  if (!job.resumes) {
    Draft draft = source.construct(task);
    relabel_around_exclusions(request_, draft, task);
    return draft;
  }
  // Less symmetry leaves more to improve.
  Draft draft = source.best->draft;
  while (!draft.group.cycles.empty() &&
         (draft.group.size() == request_.runs || task.random.one_in(3))) {
    drop_cycle(draft.group, task.random.below(draft.group.cycles.size()),
               draft.columns);
  }
  return draft;
}

// False if time ran out.
bool WordSearch::run_jobs(std::vector<Job>& jobs, std::uint64_t budget,
                          Context& context) const {
  // A large design's first draft overruns its task. Such jobs begin first, so
  // that the threads end together.
  std::vector<std::pair<std::uint64_t, std::size_t>> order;
  order.reserve(jobs.size());
  for (const Job& job : jobs) order.emplace_back(cost_of(job), order.size());
  std::sort(order.rbegin(), order.rend());
  // More words may still beat a singular design.
  const std::uint64_t patience =
      is_makeshift_ || best_->score.is_singular
          ? UINT64_MAX
          : default_work(request_) / kPartPerHopelessDraft;
  std::atomic<bool> is_in_time{true};
  context.for_each(
      jobs.size(),
      context.workers_for(static_cast<double>(budget * jobs.size())),
      [&](std::size_t index, Context& worker) {
        Job& job = jobs[order[index].second];
        Task task(job.tuning, job.seed, budget, deadline_, worker);
        try {
          if (std::optional<Draft> draft =
                  swap_search(request_, draft_for(job, task),
                              best_->score.words, patience, task)) {
            WordCounts words = words_by_aim(request_, draft->columns, worker);
            job.result = {std::move(*draft), {std::move(words)}, job.tuning};
          }
        } catch (const OutOfTime&) {
          is_in_time = false;
        }
        job.spent = task.spent() + scoring_cost(request_);
      });
  return is_in_time;
}

// True if the finding, whose rank is still untested, beats `rival`.
bool WordSearch::beats(Finding& finding, const std::optional<Finding>& rival,
                       Context& context) {
  DesignScore& score = finding.score;
  if (rival && rival->score < score) return false;
  score.is_singular =
      is_singular(request_, finding.draft.columns, score.words, context);
  has_met_singular_ = has_met_singular_ || score.is_singular;
  return !rival || !(rival->score < score);
}

void WordSearch::keep_if_best(const Finding& finding, Context& context) {
  if (best_ && (is_makeshift_ ? best_->score < finding.score
                              : !(finding.score < best_->score))) {
    return;
  }
  is_makeshift_ = false;
  best_ = finding;
  proved_ = proof_.extend(finding.score.words, context);
}

std::optional<Finding> WordSearch::judge(const Draft& draft, Context& context) {
  Finding finding = {
      draft, {words_by_aim(request_, draft.columns, context)}, {}};
  if (!beats(finding, best_, context)) return std::nullopt;
  return finding;
}

void WordSearch::offer(const Draft& draft, Context& context) {
  if (const std::optional<Finding> finding = judge(draft, context)) {
    keep_if_best(*finding, context);
    listener_(*finding);
  }
}

// An equal finding replaces a source's best, so that the search moves on.
void WordSearch::take(Finding finding, Source& source, Context& context) {
  if (!beats(finding, source.best, context)) return;
  keep_if_best(finding, context);
  listener_(finding);
  const auto index = static_cast<std::size_t>(&source - sources_.data());
  ranking_.erase(std::remove(ranking_.begin(), ranking_.end(), index),
                 ranking_.end());
  auto place = ranking_.begin();
  while (place != ranking_.end() &&
         !(finding.score < sources_[*place].best->score)) {
    ++place;
  }
  ranking_.insert(place, index);
  source.best = std::move(finding);
}

}  // namespace aberration
