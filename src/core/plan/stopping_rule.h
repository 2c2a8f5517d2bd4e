// When the search for words ends. A search that still gains goes on, and one
// that has long found nothing stops short of its budget.

#pragma once

#include <algorithm>
#include <utility>

#include "core/search/score.h"

namespace aberration {

class StoppingRule {
 public:
  // The request must outlast this.
  StoppingRule(const Request& request, double budget)
      : request_(request),
        budget_(budget),
        idle_(kIdleShare * budget),
        patience_(request.regular || request.runs > kMaxHastyRuns ? budget
                                                                  : idle_),
        longest_(kBudgetsForKnownArray * budget),
        end_(patience_) {}

  bool allows(double spent) const { return spent < end_; }

  // The best words after that much work.
  void observe(const WordCounts& words, double spent) {
    if (words == words_) return;
    words_ = words;
    const bool was_short = std::exchange(
        is_short_, strength_of(request_, words) < request_.known_strength);
    if (was_short && !is_short_) budget_ = std::max(budget_, spent + idle_);
    end_ = is_short_ ? longest_
                     : std::min(budget_, patience_ + kWorkPerGain * spent);
  }

 private:
  // It ends at this share of the budget, plus this multiple of the work up to
  // the last gain.
  static constexpr double kIdleShare = 0.28;
  static constexpr double kWorkPerGain = 2;

  // Short of a strength that is known to exist, it takes this many budgets.
  static constexpr double kBudgetsForKnownArray = 3;

  // Larger designs, like regular fractions, gain seldom and by leaps.
  static constexpr std::size_t kMaxHastyRuns = 200;

  const Request& request_;
  double budget_;
  double idle_;
  double patience_;
  double longest_;
  double end_;
  WordCounts words_;
  bool is_short_ = false;
};

}  // namespace aberration
