// What the branch and bound and the exchange search of best_columns() share.

#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <random>
#include <vector>

#include "core/choose/column_objective.h"

namespace aberration {

// A choice has one descending column for each slot. A slot takes a column from
// first..end-1, which have one number of levels, and leaves enough of them for
// the `later` slots with the same range.
struct Slot {
  std::uint32_t first;
  std::uint32_t end;
  std::uint32_t later;
};

struct ColumnChoice {
  FactorSet columns;
  ColumnScore score;
};

// The best choice so far. Of equal scores the higher columns win, so the result
// does not depend on which thread finds what.
class Incumbent {
 public:
  explicit Incumbent(ColumnChoice first) : best_(std::move(first)) {}

  void offer(const ColumnChoice& choice) {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (choice.score < best_.score ||
        (choice.score == best_.score && choice.columns > best_.columns)) {
      best_ = choice;
      ++version_;
    }
  }

  // Brings up to date a thread's own copy, which is of `version`.
  void refresh(ColumnChoice& copy, std::uint64_t& version) {
    if (version == version_) return;
    const std::lock_guard<std::mutex> lock(mutex_);
    copy = best_;
    version = version_;
  }

 private:
  std::mutex mutex_;
  ColumnChoice best_;
  std::atomic<std::uint64_t> version_{1};
};

// Shakes `start`, then exchanges single columns for as long as that helps.
ColumnChoice exchange_search(const ColumnObjective& objective,
                             const std::vector<Slot>& slots,
                             const FactorSet& start, std::minstd_rand& random,
                             const Deadline& deadline, Context& context);

}  // namespace aberration
