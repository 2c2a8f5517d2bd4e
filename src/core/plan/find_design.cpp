// The work goes in rounds of tasks. A task takes a new draft from one
// construction, or goes on from the best that it has given; those with the best
// results get most tasks. A round is planned from earlier rounds alone, so
// threads change nothing, and effort only decides how many rounds there are.
// Rounds of the tie-break go between them, and on after the words are proved.

#include "core/plan/find_design.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <optional>
#include <utility>

#include "core/constructions/constructions.h"
#include "core/model/information.h"
#include "core/plan/tie_break.h"
#include "core/proof/exhaustion.h"
#include "core/proof/proof.h"
#include "core/search/avoid.h"
#include "core/search/score.h"
#include "core/search/swap_search.h"

namespace aberration {
namespace {

constexpr std::size_t kTasksPerRound = 8;

// Short tasks try many starts, and long ones dig deep.
constexpr std::array<std::uint64_t, 7> kTaskLengths = {1, 1, 2, 1, 1, 2, 4};

// By this part of the default work, a search has mostly reached its strength.
constexpr std::uint64_t kPartBeforeExhaustion = 8;

// Going through all arrays: at a glance, and for as long as enumerate_designs()
// could list them in a second or two.
constexpr std::uint64_t kShortExhaustion = 20000000;
constexpr std::uint64_t kLongExhaustion = 2500000000;

// While the words are open, ties get this part of the work.
constexpr double kPartForTies = 12;

// Beyond this many pairs of runs times columns, one task outlasts a round.
constexpr std::uint64_t kHugeSize = 20000000;

struct Job {
  std::size_t source;
  // Whether to go on from the source's best draft.
  bool resumes;
  Tuning tuning;
  std::uint64_t seed;
  std::optional<Finding> result;
  std::uint64_t spent = 0;
};

class Planner {
 public:
  Planner(const Request& request, const SearchOptions& options,
          const Deadline& deadline)
      : request_(request),
        deadline_(deadline),
        aims_(aims_of(request, request.max_order)),
        random_(options.seed),
        proof_(request),
        breaks_ties_(options.breaks_ties),
        ties_(request, options.seed, deadline),
        starts_(options.starts) {
    for (Draft& draft : starts_) {
      draft.columns.resize(request.columns());
      sources_.push_back({[draft](Task& /*task*/) { return draft; }, {}});
    }
    for (Construction& construct : constructions_for(request)) {
      sources_.push_back({std::move(construct), {}});
    }
  }

  // Throws OutOfTime.
  void search(double effort, Context& context) {
    if (request_.kept_runs() == request_.runs) {
      offer({request_.kept, {}, "the kept runs"}, context);
      return;
    }
    start(context);
    const auto usual = static_cast<double>(default_work(request_));
    double spent = 0;
    for (std::size_t round = 0; spent < effort * usual && !is_finished();
         ++round) {
      spent += search_words(round, context);
      if (!is_finished() && spent * kPartBeforeExhaustion >= usual) {
        try_exhaustion(kLongExhaustion, context);
      }
      while (ties_.spent() * kPartForTies < spent - usual / 64 &&
             !is_finished() && has_open_tie(context)) {
        ties_.run_round({}, context);
      }
    }
    if (is_finished()) search_ties(effort, context);
  }

  FoundDesign result(Context& context) {
    keep_if_best(leader(), context);
    FoundDesign found;
    found.draft = leader().draft;
    found.is_tie_proved =
        is_tie_proved_ ||
        has_forced_tables(request_, found.draft.columns, proved_ > 0, context);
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

 private:
  bool is_finished() const {
    return !is_makeshift_ && proved_ >= best_->score.words.size() &&
           !best_->score.is_singular;
  }

  // So that there is a result whenever time runs out.
  void start(Context& context) {
    if (request_.regular) {
      const Deadline never(std::numeric_limits<double>::infinity());
      Task task({}, random_.next(), 0, never, context);
      offer(sources_[0].construct(task), context);
      return;
    }
    const Draft draft =
        filled_in({Columns(request_.columns()), {}, "random runs"});
    Finding finding = finding_of(draft, context);
    beats(finding, best_, context);
    keep_if_best(finding, context);
    is_makeshift_ = true;
    for (const Draft& given : starts_) offer(filled_in(given), context);
  }

  // One round. Returns the work that it took.
  double search_words(std::size_t round, Context& context) {
    if (deadline_.passed()) throw OutOfTime();
    context.show_status(status());
    std::vector<Job> jobs = plan_round();
    const bool is_in_time = run_round(
        jobs,
        short_task_work(request_) * kTaskLengths[round % kTaskLengths.size()],
        context);
    double spent = 0;
    for (Job& job : jobs) {
      spent += static_cast<double>(job.spent);
      context.tick(job.spent, job.spent);
      if (job.result)
        take(std::move(*job.result), sources_[job.source], context);
    }
    if (!is_in_time) throw OutOfTime();
    return spent;
  }

  // The tie-break has all findings but the random design, and its own.
  const Finding& leader() const {
    const std::optional<Finding>& tied = ties_.best();
    return tied && !(best_->score < tied->score) ? *tied : *best_;
  }

  // No design with the leader's words can be better.
  bool is_beyond_ties(Context& context) const {
    const Finding& best = leader();
    return (!request_.blocked || strength_of(request_, best.score.words) > 1) &&
           has_forced_tables(request_, best.draft.columns, proved_ > 0,
                             context);
  }

  bool has_open_tie(Context& context) const {
    return breaks_ties_ && ties_.is_open() && !is_beyond_ties(context);
  }

  void search_ties(double effort, Context& context) {
    if (!breaks_ties_ || is_beyond_ties(context)) return;
    context.show_status("choosing among ties");
    try_exhaustion(kShortExhaustion, context);
    const auto usual = static_cast<double>(ties_.default_budget());
    const double before = ties_.spent();
    while (ties_.is_open() && ties_.spent() - before < effort * usual) {
      if (deadline_.passed()) throw OutOfTime();
      ties_.run_round(sources_, context);
      if ((ties_.spent() - before) * kPartBeforeExhaustion >= usual) {
        try_exhaustion(kLongExhaustion, context);
      }
    }
    // Tables that are too large to search by may still be compared.
    if (effort * kPartBeforeExhaustion >= 1) {
      try_exhaustion(kLongExhaustion, context);
    }
  }

  // Once for each strength and amount of work.
  void try_exhaustion(std::uint64_t work, Context& context) {
    if (request_.regular) work = kShortExhaustion;
    const Finding known = leader();
    const std::pair attempt(strength_of(request_, known.score.words), work);
    if (attempt <= exhausted_) return;
    exhausted_ = attempt;
    const std::optional<BestArray> least =
        best_of_all(request_, known.draft.columns, known.score.words,
                    breaks_ties_ ? work : work / 8, deadline_, context);
    if (!least) return;
    Finding finding = finding_of(least->draft.value_or(known.draft), context);
    if (request_.regular && least->draft) {
      // Another kind of design is better, but perhaps only by its tables.
      if (finding.score.words == known.score.words) proved_ = aims_.size();
      return;
    }
    // It may lose for being singular.
    if (!beats(finding, known, context)) return;
    keep_if_best(finding, context);
    proved_ = aims_.size();
    is_tie_proved_ = least->has_best_tables;
    if (is_tie_proved_ || work == kLongExhaustion) {
      exhausted_.second = kLongExhaustion;
      ties_.settle(std::move(finding));
    }
  }

  Draft filled_in(Draft draft) {
    for (std::size_t j = 0; j < request_.columns(); ++j) {
      if (!draft.columns[j].empty()) continue;
      draft.columns[j] = filled_evenly(request_.kept[j], request_.runs,
                                       request_.levels[j], random_);
    }
    mend_forbidden_runs(request_, draft, random_);
    return draft;
  }

  std::string status() const {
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
  Tuning next_tuning(const std::optional<Finding>& model) {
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
  std::size_t other_source() {
    const bool may_gain_strength =
        proved_ < best_->score.words.size() && proof_.bound(proved_) == 0;
    if (may_gain_strength) return random_.below(sources_.size());
    const std::size_t first = random_.below(ranking_.size());
    return ranking_[std::min<std::size_t>(first,
                                          random_.below(ranking_.size()))];
  }

  // The best source most often, the next one a quarter less, and so on.
  std::size_t favourite_source() {
    std::size_t rank = 0;
    while (!random_.one_in(4)) ++rank;
    return ranking_[rank % ranking_.size()];
  }

  std::vector<Job> plan_round() {
    const bool is_huge =
        std::uint64_t{request_.runs} * request_.runs * request_.columns() >
        kHugeSize;
    std::vector<Job> jobs(is_huge ? 2 : kTasksPerRound);
    for (Job& job : jobs) {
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
    }
    return jobs;
  }

  Draft draft_for(const Job& job, Task& task) const {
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

  bool run_round(std::vector<Job>& jobs, std::uint64_t budget,
                 Context& context) const {
    std::atomic<bool> is_in_time{true};
    context.for_each(
        jobs.size(),
        context.workers_for(static_cast<double>(budget * jobs.size())),
        [&](std::size_t index, Context& worker) {
          Job& job = jobs[index];
          Task task(job.tuning, job.seed, budget, deadline_, worker);
          try {
            Draft draft = swap_search(request_, draft_for(job, task), task);
            WordCounts words = words_by_aim(request_, draft.columns, worker);
            job.result = {std::move(draft), {std::move(words)}, job.tuning};
          } catch (const OutOfTime&) {
            is_in_time = false;
          }
          job.spent = task.spent() + scoring_cost(request_);
        });
    return is_in_time;
  }

  // True if the finding, whose rank is still untested, beats `rival`.
  bool beats(Finding& finding, const std::optional<Finding>& rival,
             Context& context) {
    DesignScore& score = finding.score;
    if (rival && rival->score < score) return false;
    score.is_singular =
        is_singular(request_, finding.draft.columns, score.words, context);
    has_met_singular_ = has_met_singular_ || score.is_singular;
    return !rival || !(rival->score < score);
  }

  void keep_if_best(const Finding& finding, Context& context) {
    if (best_ && (is_makeshift_ ? best_->score < finding.score
                                : !(finding.score < best_->score))) {
      return;
    }
    is_makeshift_ = false;
    best_ = finding;
    proved_ = proof_.extend(finding.score.words, context);
  }

  Finding finding_of(const Draft& draft, Context& context) const {
    return {draft, {words_by_aim(request_, draft.columns, context)}, {}};
  }

  void offer(const Draft& draft, Context& context) {
    Finding finding = finding_of(draft, context);
    if (!beats(finding, best_, context)) return;
    keep_if_best(finding, context);
    ties_.offer(finding);
  }

  // An equal finding replaces a source's best, so that the search moves on.
  void take(Finding finding, Source& source, Context& context) {
    if (!beats(finding, source.best, context)) return;
    keep_if_best(finding, context);
    ties_.offer(finding);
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

  const Request& request_;
  const Deadline& deadline_;
  std::vector<Aim> aims_;
  Random random_;
  Proof proof_;
  bool breaks_ties_;
  TieBreak ties_;
  bool is_tie_proved_ = false;
  std::vector<Draft> starts_;
  std::vector<Source> sources_;
  std::size_t started_ = 0;
  // The sources that have a finding, best first.
  std::vector<std::size_t> ranking_;
  std::optional<Finding> best_;
  // Whether the best is still the random design, which any equal one replaces.
  bool is_makeshift_ = false;
  std::size_t proved_ = 0;
  bool has_met_singular_ = false;
  // The highest strength for which enumeration has been tried, and its work.
  std::pair<std::size_t, std::uint64_t> exhausted_;
};

}  // namespace

FoundDesign find_design(const Request& request, const SearchOptions& options,
                        const Deadline& deadline, Context& context) {
  context.use_default_limits();
  Planner planner(request, options, deadline);
  bool is_in_time = true;
  context.run(1, options.effort * static_cast<double>(default_work(request)),
              [&](Context& main) {
                try {
                  planner.search(options.effort, main);
                } catch (const OutOfTime&) {
                  is_in_time = false;
                }
              });
  FoundDesign found = planner.result(context);
  found.ran_out_of_time = !is_in_time;
  return found;
}

}  // namespace aberration
