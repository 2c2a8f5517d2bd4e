// Counts work, so that an enumeration can be given up at a point that depends
// on neither the clock nor the threads.

#pragma once

#include <atomic>
#include <cstdint>

#include "core/base/context.h"

namespace aberration {

// Unwinds a computation that has used up its Budget.
struct OverBudget {};

// In the units of Context::tick().
struct Budget {
  std::uint64_t limit;
  std::atomic<std::uint64_t> spent{0};
  // The part of that which no number of threads could share.
  std::uint64_t chain = 0;
};

// One thread's way to report work. `budget` may be null.
struct Meter {
  Context& context;
  Budget* budget;

  void tick(std::uint64_t cost) const {
    context.tick(cost);
    if (budget != nullptr && (budget->spent += cost) > budget->limit)
      throw OverBudget();
  }
};

}  // namespace aberration
