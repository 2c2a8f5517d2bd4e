// Decides which searches a request needs, what each may spend, and which
// designs pass between them.
//
// Without a model, the search for words leads. With one, it supplies arrays to
// the model's search, and those decide at equal merit. With the worst term
// first, it supplies them to the search for that.

#include "core/plan/find_design.h"

#include <array>
#include <cmath>
#include <cstdio>
#include <utility>

#include "core/plan/scheduler.h"
#include "core/plan/searches.h"
#include "core/plan/worst_first.h"
#include "core/proof/exhaustion.h"
#include "core/score/efficiency_bound.h"

namespace aberration {
namespace {

using Mode = Search::Mode;

bool can_use_arrays(const Request& request) {
  if (request.has_candidates() || request.has_local_exclusion() ||
      request.runs > kMaxPlannedRuns) {
    return false;
  }
  for (std::size_t factor = 0; factor < request.factors(); ++factor) {
    if (request.model->degree(factor) > 1) return false;
  }
  // The search for words would mend a kept run that is forbidden.
  for (const Exclusion& exclusion : request.exclusions) {
    for (std::size_t run = 0; run < request.kept_runs(); ++run) {
      if (!exclusion.allows(request.kept, run)) return false;
    }
  }
  return request.factors() > 1 && request.given.empty() &&
         request.kept_runs() < request.runs;
}

Outline arrays_for(const Request& request) {
  const bool has_block =
      request.model ? has_plain_blocks(request) && request.kept_runs() == 0
                    : !request.layout.blockings.empty();
  Outline arrays = has_block ? with_block_column(request)
                             : static_cast<const Outline&>(request);
  for (std::uint32_t j = 0; request.model && j < request.factors(); ++j) {
    arrays.levels[j] = levels_in_use(request, j).size();
  }
  return arrays;
}

Request with_model(Request request) {
  if (!request.model) request.model = Model::of_main_effects(request.levels);
  return request;
}

class Planner {
 public:
  Planner(const Request& request, const SearchOptions& options,
          const Deadline& deadline, Context& context)
      : has_model_(request.model.has_value()),
        request_(with_model(request)),
        options_(options),
        outline_(arrays_for(request)),
        array_(outline_),
        design_(request_) {
    Work work(context);
    const std::vector<Draft> none;
    if (!has_model_ || can_use_arrays(request)) {
      words_.emplace(array_, has_model_ ? none : options.starts, options.seed,
                     has_model_, deadline, context);
      word_ties_.emplace(array_, scramble(options.seed));
      searches_ = {&*words_, &*word_ties_};
    }
    // One factor has no terms to choose among.
    if (request.worst_first && request.factors() > 1) {
      worst_.emplace(array_, scramble(options.seed + 3), work);
      searches_.push_back(&worst_->search());
    }
    // Words see only how often one factor's levels are in a block, and not
    // which of them meet.
    if (has_model_ ||
        (options.breaks_ties && outline_.blocked && !request.regular &&
         request.factors() == 1 && !outline_.is_supersaturated())) {
      model_.emplace(design_, scale_.emplace(request_, work),
                     has_model_ ? options.starts : none,
                     scramble(options.seed + 1), context);
      model_ties_.emplace(design_, scramble(options.seed + 2));
      searches_.insert(searches_.begin(), {&*model_, &*model_ties_});
      if (!has_model_) adopt_blocks(work);
    }
    set_modes();
  }

  FoundDesign run(const Deadline& deadline, Context& context) {
    const auto review = [this](const Job& job, std::string& status,
                               Work& work) {
      pass_on(job, work);
      set_modes();
      status = has_model_ ? model_status()
               : worst_   ? worst_->status()
                          : array_.status();
      return due_listing() > 0 || (worst_ && worst_->is_listing_due());
    };
    Scheduler scheduler(searches_, review, options_, deadline.left());
    Context timed = context.until(deadline);
    Scheduler::State state = Scheduler::State::kOutOfTime;
    try {
      do {
        if (due_listing() > 0) list_arrays(scheduler.account(), timed, context);
        if (worst_ && worst_->is_listing_due()) {
          worst_->list_arrays(scheduler.account(), timed);
          set_modes();
        }
        state = scheduler.run(context);
      } while (state == Scheduler::State::kPaused);
    } catch (const OutOfTime&) {
      state = Scheduler::State::kOutOfTime;
    }
    FoundDesign found = has_model_ ? model_result(context)
                        : worst_   ? worst_->result()
                                   : array_.result();
    if (!has_model_) {
      found.d.bound = std::exp(log_d_bound(request_, 0, false, context));
    }
    found.ran_out_of_time = state == Scheduler::State::kOutOfTime;
    found.is_avoidable =
        !has_model_ && !worst_ && !outline_.regular && options_.breaks_ties &&
        !found.ran_out_of_time &&
        can_avoid_aliasing(*words_, scheduler.account().work,
                           scramble(options_.seed + 3), context);
    scheduler.account().credited = found.account.credited;
    found.account = scheduler.account();
    return found;
  }

 private:
  void pass_on(const Job& job, Work& work) {
    const bool is_array = &job.search->leader() == &array_;
    if (worst_ && !is_array) return;
    if (worst_) worst_->consider(job.result, work);
    TieSearch& ties = is_array ? *word_ties_ : *model_ties_;
    if (job.order < 0) {
      ties.drop_offers();
      ties.note_gain();
      // The best words may come when the ties have had their share.
      if (is_array && !has_model_ && outline_.is_supersaturated() &&
          equivalent_pairs(outline_, job.result->draft.columns) > 0)
        ties.insist(kOpenTieShare * word_budget(outline_));
    } else if (job.order == 0 && job.search != &ties) {
      ties.offer(job.result);
    }
    if (has_model_ && is_array &&
        (job.leads_source || job.result == array_.best())) {
      offer_array(*job.result, job.result == array_.best(), work);
    }
    if (!has_model_ && !is_array && job.order < 0) adopt_blocks(work);
  }

  void offer_array(const Finding& array, bool is_best, Work& work) {
    const auto own = std::make_shared<Finding>(array);
    for (std::uint32_t factor = 0; factor < request_.factors(); ++factor) {
      const Column levels = levels_in_use(request_, factor);
      for (std::uint8_t& cell : own->draft.columns[factor]) cell = levels[cell];
    }
    model_->offer(own);
    if (!is_best) return;
    work.spend(scoring_cost(request_));
    own->score.words =
        words_by_aim(request_, own->draft.columns, work.context());
    model_->set_array(best_array_ = own);
    if (is_at_array_bound() || request_.demands_clear)
      model_->insist(kArrayShare * model_budget(request_));
  }

  void adopt_blocks(Work& work) {
    Draft draft = design_.best()->draft;
    const Groups& blocks = request_.layout.blockings[0].blocks;
    draft.columns.emplace_back(blocks.begin(), blocks.end());
    const auto own =
        std::make_shared<Finding>(*words_->judge(std::move(draft), work));
    own->methods = design_.best()->methods;
    own->tie = TieScale(outline_, own->score)
                   .score(own->draft.columns, 0, nullptr, work);
    array_.take(own, work);
  }

  // Whether the model's best design meets a bound of the kind that orthogonal
  // arrays meet. At another, arrays do not repay more work.
  bool is_at_array_bound() const {
    return design_.score().is_at_bound() &&
           !(has_sign_bound(request_) && request_.layout.blockings.empty());
  }

  // Whether no array can have fewer words than the model's best design.
  bool matches_arrays() const {
    if (!best_array_ || !array_.has_least_words()) return false;
    // Unlike an array's, a factor outside the model need not be clear of
    // blocks.
    for (std::size_t factor = 0; factor < request_.factors(); ++factor) {
      if (outline_.blocked && !request_.model->uses(factor)) return false;
    }
    return design_.score().words <= best_array_->score.words;
  }

  void set_modes() {
    if (request_.kept_runs() == request_.runs || is_weakest_proved()) {
      for (Search* search : searches_) search->set_mode(Mode::kClosed, 0);
      return;
    }
    if (!has_model_) {
      // Given blocks, even a full factorial can have a higher D.
      const bool may_tie =
          array_.may_tie() || (outline_.blocked && !is_listed_ &&
                               strength_of(outline_, array_.score().words) < 2);
      set_word_modes(word_budget(outline_),
                     options_.breaks_ties && may_tie && !model_);
    }
    if (!model_) return;
    const double budget = model_budget(request_);
    const bool is_at_bound = is_at_array_bound();
    const bool is_settled =
        is_at_bound && (design_.has_least_words() || matches_arrays() ||
                        request_.factors() == 1 || !request_.given.empty());
    if (!is_settled) {
      const bool is_minor = is_at_bound && words_ && !array_.has_least_words();
      model_->set_mode(Mode::kUsual,
                       is_minor ? (1 - kArrayShareAtBound) * budget : budget);
    } else if (scale_->weighs_blocks()) {
      model_->set_mode(
          Mode::kPatient,
          (request_.given.empty() ? kBlockWordShare : kGivenBlockWordShare) *
              budget);
    } else {
      model_->set_mode(Mode::kOffersOnly, budget);
    }
    const bool may_tie =
        has_model_ && design_.may_tie() && request_.given.empty();
    model_ties_->set_mode(
        may_tie && model_ties_->can_score() ? Mode::kOffersOnly : Mode::kClosed,
        is_settled ? tie_budget(request_) : kOpenTieShare * budget);
    if (!has_model_ || !words_) return;
    set_word_modes((is_at_bound ? kArrayShareAtBound : kArrayShare) * budget,
                   is_at_bound && may_tie && array_.may_tie() &&
                       (!array_.has_least_words() || matches_arrays()));
    if (is_settled && !may_tie && !scale_->weighs_blocks())
      words_->set_mode(Mode::kClosed, 0);
    // A random design can meet the bound with poor words, so arrays get a turn.
    // So they do where only an array may meet the demand.
    if ((is_at_bound || request_.demands_clear) &&
        !std::exchange(has_had_turn_, true))
      words_->insist(kArrayShare * budget);
  }

  void set_word_modes(double budget, bool breaks_ties) {
    breaks_word_ties_ = breaks_ties;
    const bool can_score = breaks_ties && word_ties_->can_score();
    const bool can_move = word_ties_->can_move();
    if (!array_.has_least_words()) {
      const bool is_short =
          strength_of(outline_, array_.score().words) < outline_.known_strength;
      words_->set_mode(is_short ? Mode::kPatient : Mode::kUsual,
                       is_short ? kBudgetsForKnownArray * budget : budget);
      // The first words rarely last.
      const bool is_early = words_->spent() < kShareBeforeTies * budget;
      word_ties_->set_mode(!can_score || is_early ? Mode::kClosed
                           : can_move             ? Mode::kUsual
                                                  : Mode::kOffersOnly,
                           kOpenTieShare * budget);
      return;
    }
    // New drafts with the least words are then starts for the ties.
    const bool is_needed =
        can_score || (breaks_ties && listed_.second < kLongListing &&
                      is_listable(outline_, array_.score().words));
    words_->set_mode(
        is_needed || worst_ ? Mode::kPatient : Mode::kClosed,
        worst_ ? kResolutionArrayShare * budget
               : (can_move ? kNewTieShare : 1) * tie_budget(outline_));
    word_ties_->set_mode(!can_score ? Mode::kClosed
                         : can_move ? Mode::kPatient
                                    : Mode::kOffersOnly,
                         (1 - kNewTieShare) * tie_budget(outline_));
  }

  // The work for going through all arrays, if that is due: once for each
  // strength at a glance, and once at length.
  std::uint64_t due_listing() const {
    if (!words_ || words_->spent() == 0 || is_weakest_proved() ||
        (array_.has_least_words() && !breaks_word_ties_)) {
      return 0;
    }
    const bool is_late =
        std::min(words_->progress(false), word_ties_->progress(false)) >=
        kProgressBeforeListing;
    if (!is_late && !array_.has_least_words()) return 0;
    const bool is_long = is_late && options_.breaks_ties && !outline_.regular &&
                         (!has_model_ || is_at_array_bound());
    const std::pair attempt(strength_of(outline_, array_.score().words),
                            is_long ? kLongListing : kShortListing);
    return attempt > listed_ && is_listable(outline_, array_.score().words)
               ? attempt.second
               : 0;
  }

  void list_arrays(Account& account, Context& timed, Context& context) {
    const SharedFinding known = array_.best();
    Budget budget{due_listing()};
    listed_ = {strength_of(outline_, known->score.words), budget.limit};
    const std::optional<BestArray> least = best_of_all(
        outline_, known->draft.columns, known->score.words, budget, timed);
    account.add(budget.spent, budget.chain);
    Work work(context);
    const SharedFinding best =
        least && least->draft ? words_->judge(*least->draft, work) : known;
    const int order = compare(best->score, known->score);
    // It may lose for being singular, and a regular fraction has to stay.
    const bool is_out_of_bounds = outline_.regular && best != known;
    if (least && (order == 0 || (order < 0 && !is_out_of_bounds))) {
      if (!is_out_of_bounds) array_.take(best, work);
      array_.accept_proof();
      is_listed_ = !is_out_of_bounds &&
                   (least->has_best_tables || listed_.second == kLongListing);
      if (is_listed_) array_.settle(best, least->has_best_tables);
      for (std::size_t i = 0; has_model_ && i < kTurnsForBestArray; ++i)
        offer_array(*best, true, work);
      if (worst_) worst_->consider(best, work);
    }
    set_modes();
  }

  bool is_weakest_proved() const { return worst_ && worst_->is_proved(); }

  std::string model_status() const {
    std::array<char, 64> text{};
    std::snprintf(text.data(), text.size(), "best so far: %s = %.4f",
                  std::string(request_.criterion->name).c_str(),
                  scale_->rating(design_.score()).value);
    return text.data();
  }

  FoundDesign model_result(Context& context) {
    const Score& score = design_.score();
    const Columns& columns = design_.best()->draft.columns;
    // The arrays' proofs hold for the model's designs if they have the same
    // levels.
    const bool is_array = score.is_at_bound() && matches_arrays() &&
                          outline_.levels == request_.levels &&
                          score.words == array_.score().words;
    const FoundDesign array = is_array ? array_.result() : FoundDesign();
    const bool is_given = !request_.given.empty();
    if (array.is_optimal || (is_given && score.is_at_bound()))
      design_.accept_proof();
    FoundDesign found = design_.result();
    Work work(context);
    // Below strength 2, the arrays' ties go by the D of the main effects first.
    found.is_tie_proved =
        found.is_tie_proved || is_given ||
        (array.is_tie_proved && strength_of(request_, score.words) >= 2 &&
         design_.ties().are_equal(columns, array.draft.columns, kMaxTieCost,
                                  work));
    found.is_clear = (request_.demands_clear
                          ? score.clarity
                          : scale_->second_order().clarity(columns, work)) !=
                     Clarity::kAliased;
    found.d = found.rating = scale_->rating(score);
    if (request_.criterion != criteria().data()) {
      Request by_d = request_;
      by_d.criterion = criteria().data();
      const ModelScale scale(by_d, work);
      found.d = scale.rating(scale.score(columns, work));
    }
    return found;
  }

  bool has_model_;
  // Without a model of its own, it has the main effects.
  const Request request_;
  const SearchOptions& options_;
  const Outline outline_;
  // The best by words, and for the model.
  Leader array_;
  Leader design_;
  std::optional<ModelScale> scale_;
  std::optional<WordSearch> words_;
  std::optional<TieSearch> word_ties_;
  std::optional<ModelSearch> model_;
  std::optional<TieSearch> model_ties_;
  std::optional<WorstFirst> worst_;
  std::vector<Search*> searches_;
  // With the model's levels, and its words as the model's designs have theirs.
  SharedFinding best_array_;
  bool has_had_turn_ = false;
  bool breaks_word_ties_ = false;
  // The highest strength at which listing was tried, with its work; and whether
  // that left nothing to search for.
  std::pair<std::size_t, std::uint64_t> listed_;
  bool is_listed_ = false;
};

}  // namespace

FoundDesign find_design(const Request& request, const SearchOptions& options,
                        const Deadline& deadline, Context& context) {
  context.use_default_limits();
  FoundDesign found;
  context.run(1, 1000, [&](Context& main) {
    found = Planner(request, options, deadline, main).run(deadline, main);
  });
  return found;
}

}  // namespace aberration
