#include <algorithm>
#include <utility>

#include "core/constructions/constructions.h"
#include "core/plan/searches.h"
#include "core/word_moves/avoid.h"
#include "core/word_moves/swap_search.h"

namespace aberration {

double word_budget(const Outline& outline) {
  const auto cells = static_cast<double>((outline.runs - outline.kept_runs()) *
                                         outline.columns());
  return kWordBudget(outline.runs, cells);
}

WordSearch::WordSearch(Leader& leader, const std::vector<Draft>& starts,
                       std::uint64_t seed, bool is_minor,
                       const Deadline& deadline, Context& context)
    : Search(leader, seed), outline_(leader.outline()) {
  const double job = kWordJobShare * word_budget(outline_);
  delay_ = job;
  if (!is_minor) insist(kLeastJobs * job);
  Work work(context);
  if (outline_.kept_runs() == outline_.runs) {
    leader.take(judge({outline_.kept, {}, "the kept runs"}, work), work);
    return;
  }
  if (outline_.regular) {
    Task task({}, random_.next(), 0, context);
    leader.take(judge(regular_fractions(outline_).construct(task), work), work);
  } else {
    leader.take(judge(filled_in({{}, {}, "random runs"}), work), work, true);
  }
  for (Draft draft : starts) {
    draft.columns.resize(outline_.columns());
    leader.take(judge(filled_in(draft), work), work);
    // A search from it would leave the regular fractions.
    if (!outline_.regular)
      add_source({"starts", [draft](Task& /*task*/) { return draft; }});
  }
  Context timed = context.until(deadline);
  try {
    for (Source& source : constructions_for(outline_, timed))
      add_source(std::move(source));
  } catch (const OutOfTime&) {
    // The scheduler will find that too, and plan no job.
    return;
  }
}

Draft WordSearch::filled_in(Draft draft) {
  draft.columns.resize(outline_.columns());
  for (std::size_t j = 0; j < outline_.columns(); ++j) {
    if (!draft.columns[j].empty()) continue;
    draft.columns[j] = filled_evenly(outline_.kept[j], outline_.runs,
                                     outline_.levels[j], random_);
  }
  mend_forbidden_runs(outline_, draft, random_);
  return draft;
}

SharedFinding WordSearch::judge(Draft draft, Work& work) const {
  Job job;
  job.result = std::make_shared<Finding>(Finding{std::move(draft)});
  WordSearch::score(job, work);
  return job.result;
}

void WordSearch::prepare(Job& job) {
  const double length =
      spent() < least_work_ && !job.has_least_words
          ? 1
          : drawn_length() * (outline_.regular ? kRegularJobLength : 1);
  job.budget = static_cast<std::uint64_t>(length * kWordJobShare *
                                          word_budget(outline_));
  Tuning& tuning = job.tuning;
  redraw(job, tuning.low_bits, 3 + random_.below(1 + random_.below(8)));
  redraw(job, tuning.high_bits, 4 + random_.below(7));
  redraw(job, tuning.penalty_bits, 2 + random_.below(8));
  redraw(job, tuning.tenure, 2U << random_.below(3));
  // New columns need patience, and a design that has settled needs more shakes.
  tuning.patience =
      job.resumes ? 1U << random_.below(2) : 2U << random_.below(3);
  if (!job.has_least_words || !job.rival) {
    tuning.focus = std::max<std::size_t>(leader_.proved(), 1) +
                   (random_.one_in(job.resumes ? 4 : 6) ? 1 : 0);
  }
  tuning.checks_rank =
      has_met_singular_ && outline_.parameters() <= kMaxCheckedParameters;
}

void WordSearch::improve(const Job& job, Task& task) const {
  Draft draft = new_draft(job, task);
  if (draft.columns.empty()) return;
  if (!job.resumes) relabel_around_exclusions(outline_, draft, task);
  // Less symmetry leaves more to improve.
  while (job.resumes && !draft.group.cycles.empty() &&
         (draft.group.size() == outline_.runs ||
          task.random.one_in(kJobsPerLostCycle))) {
    drop_cycle(draft.group, task.random.below(draft.group.cycles.size()),
               draft.columns);
  }
  const Score& best = job.leader->score;
  if (job.has_least_words &&
      std::count(draft.columns.begin(), draft.columns.end(), Column()) == 0 &&
      forbidden_runs(outline_, draft.columns, 1) == 0) {
    task.spend(scoring_cost(outline_));
    if (words_by_aim(outline_, draft.columns, task.context()) == best.words) {
      job.result->draft = std::move(draft);
      return;
    }
  }
  double patience = kHopelessShare * word_budget(outline_);
  job.result->draft = swap_search(
      outline_, std::move(draft), task, [&](const Columns& columns) {
        // More words may still beat a singular design.
        if (static_cast<double>(task.spent()) < patience || best.is_singular)
          return false;
        task.spend(scoring_cost(outline_));
        patience = 1.25 * static_cast<double>(task.spent());
        return is_behind(outline_, columns, best.words, task.context());
      });
}

void WordSearch::score(const Job& job, Work& work) const {
  Columns& columns = job.result->draft.columns;
  Score& score = job.result->score;
  work.spend(scoring_cost(outline_));
  score.words = words_by_aim(outline_, columns, work.context());
  if (job.cutoff && compare(job.cutoff->score, score) < 0) return;
  score.is_singular = is_singular(outline_, columns, score.words, work);
  if (!job.has_least_words || compare(score, job.leader->score) != 0) return;
  const TieScale ties(outline_, score);
  if (ties.is_affordable())
    job.result->tie =
        ties.score(columns, ties.tables_for(kTieCost), nullptr, work);
}

void WordSearch::absorb(Job& job, Work& work) {
  has_met_singular_ = has_met_singular_ || job.result->score.is_singular;
  Search::absorb(job, work);
}

}  // namespace aberration
