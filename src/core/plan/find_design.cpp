// Shares the work among the search for words, the tie-break and going through
// all arrays. Their turns do not depend on the effort, which only decides where
// they end.

#include "core/plan/find_design.h"

#include <optional>
#include <utility>

#include "core/plan/tie_break.h"
#include "core/plan/word_search.h"
#include "core/proof/exhaustion.h"

namespace aberration {
namespace {

// By this part of the default work, a search has mostly reached its strength.
constexpr std::uint64_t kPartBeforeExhaustion = 8;

// Going through all arrays: at a glance, and for a second or two.
constexpr std::uint64_t kShortExhaustion = 20000000;
constexpr std::uint64_t kLongExhaustion = 2500000000;

// While the words are open, ties get this part of the work.
constexpr double kPartForTies = 12;

class Planner {
 public:
  Planner(const Request& request, const SearchOptions& options,
          const Deadline& deadline)
      : request_(request),
        options_(options),
        deadline_(deadline),
        ties_(request, options.seed, deadline),
        words_(request, options, deadline,
               [this](const Finding& finding) { ties_.offer(finding); }) {}

  // Throws OutOfTime.
  void search(Context& context) {
    words_.start(context);
    if (request_.kept_runs() == request_.runs) return;
    const auto usual = static_cast<double>(default_work(request_));
    for (double spent = 0;
         spent < options_.effort * usual && !words_.is_finished();) {
      spent += words_.run_round(context);
      if (!words_.is_finished() && spent * kPartBeforeExhaustion >= usual) {
        try_exhaustion(kLongExhaustion, context);
      }
      // The first words rarely last.
      while (ties_.spent() * kPartForTies < spent - usual / 64 &&
             !words_.is_finished() && ties_.is_open() && may_tie(context)) {
        ties_.run_round({}, context);
      }
    }
    if (words_.is_finished() && may_tie(context)) search_ties(context);
  }

  FoundDesign result(Context& context) {
    words_.keep_if_best(leader(), context);
    FoundDesign found = words_.result();
    found.draft = leader().draft;
    found.is_tie_proved = ties_.is_proved() || has_best_tables(context);
    return found;
  }

 private:
  // The tie-break has all findings but the random design, and its own.
  const Finding& leader() const {
    const std::optional<Finding>& tied = ties_.best();
    const Finding& best = words_.best();
    return tied && !(best.score < tied->score) ? *tied : best;
  }

  bool has_best_tables(Context& context) const {
    return has_forced_tables(request_, leader().draft.columns,
                             words_.has_least_imbalance(), context);
  }

  // Whether a design with the leader's words could be better. Given blocks,
  // even a full factorial can have a higher D.
  bool may_tie(Context& context) const {
    return options_.breaks_ties &&
           ((request_.blocked &&
             strength_of(request_, leader().score.words) < 2) ||
            !has_best_tables(context));
  }

  void search_ties(Context& context) {
    context.show_status("choosing among ties");
    try_exhaustion(kShortExhaustion, context);
    const auto usual = static_cast<double>(ties_.default_budget());
    const double before = ties_.spent();
    while (ties_.is_open() &&
           ties_.spent() - before < options_.effort * usual) {
      if (deadline_.passed()) throw OutOfTime();
      ties_.run_round(words_.sources(), context);
      if ((ties_.spent() - before) * kPartBeforeExhaustion >= usual) {
        try_exhaustion(kLongExhaustion, context);
      }
    }
    // Tables that are too large to search by may still be compared.
    if (options_.effort * kPartBeforeExhaustion >= 1) {
      try_exhaustion(kLongExhaustion, context);
    }
  }

  // Once for each strength and amount of work.
  void try_exhaustion(std::uint64_t work, Context& context) {
    if (request_.regular || !options_.breaks_ties) work = kShortExhaustion;
    const Finding known = leader();
    const std::pair attempt(strength_of(request_, known.score.words), work);
    if (attempt <= exhausted_) return;
    exhausted_ = attempt;
    const std::optional<BestArray> least =
        best_of_all(request_, known.draft.columns, known.score.words, work,
                    deadline_, context);
    if (!least) return;
    // It may lose for being singular.
    std::optional<Finding> finding =
        words_.judge(least->draft.value_or(known.draft), context);
    if (!finding || known.score < finding->score) return;
    // A regular fraction has to stay, though another array is better.
    const bool is_out_of_bounds = request_.regular && least->draft;
    if (is_out_of_bounds && finding->score < known.score) return;
    words_.keep_if_best(is_out_of_bounds ? known : *finding, context);
    words_.accept_proof();
    if (!is_out_of_bounds &&
        (least->has_best_tables || work == kLongExhaustion)) {
      exhausted_.second = kLongExhaustion;
      ties_.settle(std::move(*finding), least->has_best_tables);
    }
  }

  const Request& request_;
  const SearchOptions& options_;
  const Deadline& deadline_;
  TieBreak ties_;
  WordSearch words_;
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
                  planner.search(main);
                } catch (const OutOfTime&) {
                  is_in_time = false;
                }
              });
  FoundDesign found = planner.result(context);
  found.ran_out_of_time = !is_in_time;
  return found;
}

}  // namespace aberration
