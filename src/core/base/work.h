// The random numbers and the budget of one piece of a search.

#pragma once

#include <cstdint>

#include "core/base/context.h"
#include "core/base/random.h"

namespace aberration {

// Work is counted in steps of about a nanosecond, so that results depend on no
// clock.
class Work {
 public:
  explicit Work(Context& context, std::uint64_t seed = 0,
                std::uint64_t budget = 0)
      : random(seed), budget_(budget), context_(context) {}

  void spend(std::uint64_t work) {
    spent_ += work;
    if (spent_ - reported_ < kWorkPerReport) return;
    context_.tick(spent_ - reported_);
    reported_ = spent_;
  }

  Context& context() { return context_; }
  std::uint64_t spent() const { return spent_; }
  std::uint64_t budget() const { return budget_; }
  bool is_spent() const { return spent_ >= budget_; }

  Random random;

 private:
  static constexpr std::uint64_t kWorkPerReport = 1 << 19;

  std::uint64_t budget_;
  std::uint64_t spent_ = 0;
  std::uint64_t reported_ = 0;
  Context& context_;
};

}  // namespace aberration
