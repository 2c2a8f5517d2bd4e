// How much work a search gets at the default effort. One that still gains goes
// on, and one that keeps finding its best design again stops short of its
// budget.

#pragma once

#include <algorithm>

#include "core/request/tuning.h"

namespace aberration {

class StoppingRule {
 public:
  // Another budget is another job to do, so the count starts anew.
  void set_budget(double budget, bool is_patient) {
    if (budget != budget_) *this = {};
    budget_ = budget;
    is_patient_ = is_patient;
  }

  void spend(double work) { spent_ += work; }
  void note_gain() {
    last_gain_ = spent_;
    repeats_ = 0;
  }
  void note_repeats(double count) { repeats_ += count; }

  // The least effort at which the search would go on, after that much more
  // work.
  double progress(double more) const {
    if (budget_ == 0) return 0;
    const double surety = repeats_ / kRepeatsToHalve;
    const double idle = std::max(kIdleShare, 1 / (1 + surety * surety));
    return (spent_ + more) /
           (is_patient_ ? budget_
                        : std::min(budget_,
                                   idle * budget_ + kWorkPerGain * last_gain_));
  }

 private:
  double budget_ = 0;
  bool is_patient_ = false;
  double spent_ = 0;
  double last_gain_ = 0;
  double repeats_ = 0;
};

}  // namespace aberration
