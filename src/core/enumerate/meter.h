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
  // If not null, OutOfTime is thrown once it has passed.
  const Deadline* deadline = nullptr;
  std::atomic<std::uint64_t> spent{0};
};

// One thread's way to report work. `budget` may be null.
struct Meter {
  Context& context;
  Budget* budget;

  void tick(std::uint64_t cost) const {
    context.tick(cost);
    if (budget == nullptr) return;
    const std::uint64_t spent = budget->spent += cost;
    if (spent > budget->limit) throw OverBudget();
    // The clock is read about once a millisecond.
    if (spent % (1U << 20) < cost && budget->deadline != nullptr &&
        budget->deadline->passed()) {
      throw OutOfTime();
    }
  }
};

}  // namespace aberration
