// Prices every move within one column, while the other columns stand still.

#pragma once

#include <cstdint>
#include <vector>

#include "core/word_moves/symmetric_design.h"

namespace aberration {

// Base run `run` takes `level`; in a swap, base run `other` takes
// `other_level`.
struct Move {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  // Half the change of the weighted words.
  std::int64_t change = std::int64_t{1} << 59;
  std::uint32_t column = kNone;
  std::uint32_t run = kNone;
  std::uint32_t level = 0;
  std::uint32_t other = kNone;
  std::uint32_t other_level = 0;
  // How many moves have been as good.
  std::uint32_t ties = 0;
};

class ColumnMoves {
 public:
  // `profiles` has a row of all runs for each base run. `cells` is the column,
  // and `is_counted` says whether the profiles include it. The action must
  // outlast this.
  void price(const Outline& outline, std::uint32_t column, const Action& action,
             const Column& cells, bool is_counted,
             const std::vector<Profile>& profiles, const PairCosts& costs,
             Task& task);

  std::uint32_t column() const { return column_; }
  std::uint32_t level(std::size_t run) const { return base_[run]; }

  // What the column adds to the weighted words, up to a constant.
  std::int64_t cost() const;

  // Replaces `best` by any better move that is not tabu at this step.
  void offer_moves(std::uint32_t step, Move& best, Task& task);

  // Gives a base run another level, and leaves it there until step `until`.
  void set(std::uint32_t run, std::uint32_t level, std::uint32_t until);

  // Follows the `changes` that base run `run` has made in another column.
  // `cells` is this one.
  void follow(std::uint32_t run, const SymmetricDesign::PairChanges& changes,
              const Column& cells, const PairCosts& costs);

  // The extra cost of a base run at a level, such as one that is forbidden.
  void set_penalty(std::uint32_t run, std::uint32_t level, std::int64_t cost);

 private:
  // The level of a base run, less a coset.
  std::uint32_t moved(std::uint32_t run, std::uint32_t coset) const {
    return base_[run] - phase_[run] + action_->minus(phase_[run], coset);
  }

  void add_to_sums(std::uint32_t run, std::int64_t sign);
  void price_single_moves(std::uint32_t step);
  void offer(Move move, Move& best, Random& random) const;
  void offer_changes(std::uint32_t run, Move& best, Random& random) const;
  void offer_swaps(std::uint32_t run, std::uint32_t first, Move& best,
                   Random& random) const;
  template <std::uint32_t kSpan>
  void offer_shifted_swaps(std::uint32_t run, std::uint32_t first,
                           std::uint32_t step, Move& best,
                           Random& random) const;

  const Action* action_ = nullptr;
  std::uint32_t column_ = 0;
  std::uint32_t levels_ = 0;
  std::uint32_t span_ = 0;
  std::uint32_t orbits_ = 0;
  std::uint32_t first_free_ = 0;
  bool may_unbalance_ = false;

  // For each base run: its level, that level's coset, and its tabu.
  std::vector<std::uint32_t> base_;
  std::vector<std::uint32_t> phase_;
  std::vector<std::uint32_t> until_;
  // The base runs at each level.
  std::vector<std::uint32_t> counts_;
  // At (r * orbits + r') * span + d: the cost if r and r' have levels of one
  // orbit whose cosets differ by d. Zero for r = r', whose cost is `own_cost_`.
  std::vector<std::int64_t> pairs_;
  std::int64_t own_cost_ = 0;
  // At r * levels + l: the cost of base run r at level l, with its penalty.
  std::vector<std::int64_t> sums_;
  std::vector<std::int64_t> penalties_;
  // At l * orbits + r: the change if r alone went to l; huge if it may not.
  std::vector<std::int64_t> toward_;
  // Bounds that spare most swaps: the least of `toward_` for each level, and no
  // less than the greatest of `pairs_` for each base run.
  std::vector<std::int64_t> least_toward_;
  std::vector<std::int64_t> dearest_pair_;
};

}  // namespace aberration
