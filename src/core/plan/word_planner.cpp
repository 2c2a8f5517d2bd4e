#include "core/plan/word_planner.h"

#include <optional>

#include "core/plan/model_search.h"
#include "core/plan/stopping_rule.h"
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

// Several factors seldom keep their words when D places them in the blocks.
constexpr double kPartForBlocksOfFactors = 16;

}  // namespace

WordPlanner::WordPlanner(const Request& request, const SearchOptions& options,
                         const Deadline& deadline,
                         WordSearch::Listener listener)
    : request_(request),
      options_(options),
      deadline_(deadline),
      ties_(request, options.seed, deadline),
      words_(request, options, deadline,
             [this, listener = std::move(listener)](const Finding& finding) {
               ties_.offer(finding);
               if (listener) listener(finding);
             }) {}

void WordPlanner::search(Context& context) {
  if (request_.kept_runs() == request_.runs) {
    words_.start(context);
    return;
  }
  StoppingRule rule(
      request_, options_.effort * static_cast<double>(default_work(request_)));
  while (rule.allows(spent_) && !is_finished()) {
    run_round(true, context);
    rule.observe(words_.best().score.words, spent_);
  }
  search_blocks(context);
  if (is_finished()) search_ties(context);
}

void WordPlanner::run_round(bool may_exhaust, Context& context) {
  const auto usual = static_cast<double>(default_work(request_));
  if (spent_ == 0) {
    words_.start(context);
    spent_ = 1;
    if (words_.is_finished()) return;
  }
  spent_ += words_.run_round(context);
  if (!words_.is_finished() && spent_ * kPartBeforeExhaustion >= usual) {
    try_exhaustion(may_exhaust ? kLongExhaustion : kShortExhaustion, context);
  }
  // The first words rarely last.
  while (may_exhaust && ties_.spent() * kPartForTies < spent_ - usual / 64 &&
         !words_.is_finished() && ties_.is_open() && may_tie(context)) {
    ties_.run_round({}, context);
  }
}

FoundDesign WordPlanner::result(Context& context) {
  words_.keep_if_best(leader(), context);
  FoundDesign found = words_.result();
  found.draft = leader().draft;
  found.is_tie_proved = ties_.is_proved() || has_best_tables(context);
  return found;
}

// The tie-break has all findings but the random design, and its own.
const Finding& WordPlanner::leader() const {
  const std::optional<Finding>& tied = ties_.best();
  const Finding& best = words_.best();
  return tied && !(best.score < tied->score) ? *tied : best;
}

bool WordPlanner::has_best_tables(Context& context) const {
  return has_forced_tables(request_, leader().draft.columns,
                           words_.has_least_imbalance(), context);
}

// Whether a design with the leader's words could be better. Given blocks, even
// a full factorial can have a higher D.
bool WordPlanner::may_tie(Context& context) const {
  return options_.breaks_ties &&
         ((request_.blocked &&
           strength_of(request_, leader().score.words) < 2) ||
          !has_best_tables(context));
}

// Words see only how often a level is in a block, and not which levels meet. So
// D places the leader's runs in the blocks anew.
void WordPlanner::search_blocks(Context& context) {
  if (!options_.breaks_ties || !request_.blocked || request_.regular ||
      strength_of(request_, leader().score.words) >= 2 ||
      request_.parameters() > request_.runs ||
      parameter_count(request_.factor_levels()) > kMaxModelParameters) {
    return;
  }
  Request request = for_main_effects(request_);
  if (request_.kept_runs() == 0) {
    request.given = leader().draft.columns;
    request.given.pop_back();
  }
  const bool is_alone = request_.factors() == 1;
  const double budget =
      options_.effort *
      static_cast<double>(ModelSearch::default_budget(request)) /
      (is_alone ? 1 : kPartForBlocksOfFactors);
  ModelSearch search(request, options_.seed, deadline_, context);
  const auto take_best = [&] {
    Draft draft = search.best().draft;
    if (!is_alone) draft.origin = leader().draft.origin;
    const Groups& blocks = request.layout.blockings[0].blocks;
    draft.columns.emplace_back(blocks.begin(), blocks.end());
    const std::optional<Finding> finding = words_.judge(draft, context);
    if (!finding || finding->score < leader().score ||
        leader().score < finding->score) {
      return;
    }
    const double gain =
        log_efficiency(request_.levels, draft.columns, context) -
        log_efficiency(request_.levels, leader().draft.columns, context);
    if (gain > kEqualLogD) ties_.replace_best(*finding);
    // One factor's tables follow from its words.
    if (is_alone) {
      ties_.settle(leader(), false);
      exhausted_ = {request_.columns(), kLongExhaustion};
    }
  };
  try {
    while (search.spent() < budget && !search.has_greatest_d()) {
      search.run_round(false, context);
    }
  } catch (const OutOfTime&) {
    take_best();
    throw;
  }
  take_best();
}

void WordPlanner::search_ties(Context& context) {
  if (!may_tie(context)) return;
  context.show_status("choosing among ties");
  try_exhaustion(kShortExhaustion, context);
  const auto usual = static_cast<double>(ties_.default_budget());
  const double before = ties_.spent();
  while (ties_.is_open() && ties_.spent() - before < options_.effort * usual) {
    if (deadline_.passed()) throw OutOfTime();
    ties_.run_round(words_.sources(), context);
    if ((ties_.spent() - before) * kPartBeforeExhaustion >= usual) {
      try_exhaustion(kLongExhaustion, context);
    }
  }
  // Tables that are too large to search by may still be compared.
  finish_by_exhaustion(context);
}

void WordPlanner::finish_by_exhaustion(Context& context) {
  if (options_.effort * kPartBeforeExhaustion >= 1) {
    try_exhaustion(kLongExhaustion, context);
  }
}

// Once for each strength and amount of work.
void WordPlanner::try_exhaustion(std::uint64_t work, Context& context) {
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

}  // namespace aberration
