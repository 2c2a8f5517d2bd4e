#include "core/word_moves/column_moves.h"

#include <algorithm>

namespace aberration {
namespace {

constexpr std::int64_t kBarred = std::int64_t{1} << 61;

}  // namespace

void ColumnMoves::price(const Outline& outline, std::uint32_t column,
                        const Action& action, const Column& cells,
                        bool is_counted, const std::vector<Profile>& profiles,
                        const PairCosts& costs, Task& task) {
  const Column& cosets = action.cosets();
  const std::size_t size = cosets.size();
  action_ = &action;
  column_ = column;
  levels_ = outline.levels[column];
  span_ = action.span();
  orbits_ = static_cast<std::uint32_t>(outline.runs / size);
  first_free_ = static_cast<std::uint32_t>(outline.kept_runs());
  const bool is_constrained = outline.exclusion_of(column) != nullptr;
  // After kept runs, even levels can be at odds with estimability.
  may_unbalance_ =
      is_constrained || (task.tuning.checks_rank && first_free_ > 0 &&
                         column < outline.factors());
  base_.resize(orbits_);
  phase_.resize(orbits_);
  until_.assign(orbits_, 0);
  counts_.assign(levels_, 0);
  pairs_.assign(std::size_t{orbits_} * orbits_ * span_, 0);
  sums_.assign(std::size_t{orbits_} * levels_, 0);
  penalties_.assign(is_constrained ? sums_.size() : 0, 0);
  dearest_pair_.resize(orbits_);
  own_cost_ = 0;

  const std::int64_t* gains = costs.gains(column);
  const std::size_t stride = is_counted ? costs.stride(column) : 0;
  for (std::uint32_t run = 0; run < orbits_; ++run) {
    const std::uint8_t level = cells[run * size];
    base_[run] = level;
    phase_[run] = level % span_;
    ++counts_[level];
    const Profile* row = &profiles[run * outline.runs];
    std::int64_t* const first = &pairs_[std::size_t{run} * orbits_ * span_];
    std::int64_t* pair = first;
    for (std::size_t j = 0; j < outline.runs; pair += span_) {
      for (std::size_t g = 0; g < size; ++g, ++j) {
        pair[cosets[g]] += gains[row[j] - (cells[j] == level) * stride];
      }
    }
    own_cost_ += first[run * span_];
    if (span_ == 1) {
      first[run] = -kBarred;
      dearest_pair_[run] = *std::max_element(first, first + orbits_);
    }
    std::fill_n(first + run * span_, span_, 0);
    add_to_sums(run, 1);
  }
  task.spend(100 + orbits_ * (20 + outline.runs + 2 * orbits_ * span_));
}

// Adds what the other base runs pay for meeting this one.
void ColumnMoves::add_to_sums(std::uint32_t run, std::int64_t sign) {
  const std::size_t orbits = orbits_;
  const std::size_t span = span_;
  const std::size_t levels = levels_;
  for (std::uint32_t coset = 0; coset < span; ++coset) {
    const std::int64_t* pairs = &pairs_[run * orbits * span + coset];
    std::int64_t* sums = &sums_[moved(run, coset)];
    for (std::size_t other = 0; other < orbits; ++other) {
      sums[other * levels] += sign * pairs[other * span];
    }
  }
}

std::int64_t ColumnMoves::cost() const {
  std::int64_t sum = own_cost_;
  for (std::uint32_t run = 0; run < orbits_; ++run) {
    sum += sums_[run * levels_ + base_[run]];
  }
  return sum;
}

void ColumnMoves::set(std::uint32_t run, std::uint32_t level,
                      std::uint32_t until) {
  add_to_sums(run, -1);
  --counts_[base_[run]];
  base_[run] = level;
  phase_[run] = level % span_;
  until_[run] = until;
  ++counts_[level];
  add_to_sums(run, 1);
}

// The members are copied, since any store could alias them.
void ColumnMoves::follow(std::uint32_t run,
                         const SymmetricDesign::PairChanges& changes,
                         const Column& cells, const PairCosts& costs) {
  const std::int64_t* const gains = costs.gains(column_);
  const std::size_t stride = costs.stride(column_);
  const std::size_t orbits = orbits_;
  const std::size_t levels = levels_;
  const std::size_t span = span_;
  const std::uint32_t* const base = base_.data();
  const std::uint32_t own = base[run];
  std::int64_t* const row = &pairs_[run * orbits * span];
  std::int64_t* const mirrored = &pairs_[run * span];
  std::int64_t* const sums = sums_.data();
  std::int64_t* const own_sums = sums + run * levels;
  if (span == 1) {
    std::int64_t* const dearest = dearest_pair_.data();
    std::int64_t own_dearest = dearest[run];
    for (const SymmetricDesign::PairChange& change : changes) {
      const std::size_t other = change.other;
      const std::size_t agreed = (base[other] == own) * stride;
      const std::int64_t rise =
          gains[change.after - agreed] - gains[change.before - agreed];
      const std::int64_t pair = row[other] + rise;
      row[other] = mirrored[other * orbits] = pair;
      own_sums[base[other]] += rise;
      sums[other * levels + own] += rise;
      dearest[other] = std::max(dearest[other], pair);
      own_dearest = std::max(own_dearest, pair);
    }
    dearest[run] = own_dearest;
    return;
  }
  const std::uint8_t* const cosets = action_->cosets().data();
  const std::uint8_t* const backs = action_->differences(0);
  const std::size_t size = action_->cosets().size();
  const std::uint8_t* const own_moves = action_->differences(phase_[run]);
  const std::size_t own_first = own - phase_[run];
  for (const SymmetricDesign::PairChange& change : changes) {
    const std::size_t other = change.other;
    const std::size_t coset = cosets[change.g];
    const std::size_t level = cells[other * size + change.g];
    const std::size_t agreed = (level == own) * stride;
    const std::int64_t rise =
        gains[change.after - agreed] - gains[change.before - agreed];
    row[other * span + coset] += rise;
    mirrored[other * orbits * span + backs[coset]] += rise;
    own_sums[level] += rise;
    sums[other * levels + own_first + own_moves[coset]] += rise;
  }
}

void ColumnMoves::set_penalty(std::uint32_t run, std::uint32_t level,
                              std::int64_t cost) {
  std::int64_t& penalty = penalties_[run * levels_ + level];
  sums_[run * levels_ + level] += cost - penalty;
  penalty = cost;
}

// A move that changes nothing nearly always gives the same design in another
// order, and would trap the search on a plateau.
void ColumnMoves::offer(Move move, Move& best, Random& random) const {
  if (move.change == 0) return;
  move.ties = move.change == best.change ? best.ties + 1 : 1;
  if (move.ties == 1 || random.one_in(move.ties)) best = move;
  best.ties = move.ties;
}

// One run's moves: within its orbit of levels, or to a level that is rarer.
void ColumnMoves::offer_changes(std::uint32_t run, Move& best,
                                Random& random) const {
  const std::int64_t* sums = &sums_[run * levels_];
  const std::uint32_t own = base_[run];
  const std::uint32_t first = span_ > 1 ? own - phase_[run] : 0;
  const std::uint32_t end = span_ > 1 ? first + span_ : levels_;
  for (std::uint32_t level = first; level < end; ++level) {
    const std::int64_t change = sums[level] - sums[own];
    if (change <= best.change &&
        (span_ > 1 || may_unbalance_ || counts_[level] < counts_[own])) {
      offer({change, column_, run, level}, best, random);
    }
  }
}

void ColumnMoves::offer_swaps(std::uint32_t run, std::uint32_t first,
                              Move& best, Random& random) const {
  const std::int64_t* sums = &sums_[run * levels_];
  const std::int64_t own = sums[base_[run]];
  std::int64_t cheapest = kBarred;
  for (std::uint32_t level = 0; level < levels_; ++level) {
    cheapest = std::min(cheapest, level == base_[run] ? kBarred : sums[level]);
  }
  const std::int64_t* toward = &toward_[base_[run] * orbits_];
  const std::int64_t* pairs = &pairs_[std::size_t{run} * orbits_];
  const std::uint32_t* base = base_.data();
  std::int64_t limit = best.change + own;
  // Near orthogonality, a swap gains mostly by the pair's own cost.
  const std::int64_t least_pair =
      (cheapest + least_toward_[base_[run]] - limit) / 2;
  if (dearest_pair_[run] < least_pair) return;
  for (std::size_t other = first, end = orbits_; other < end; ++other) {
    while (other + 4 < end &&
           ((pairs[other] - least_pair) & (pairs[other + 1] - least_pair) &
            (pairs[other + 2] - least_pair) & (pairs[other + 3] - least_pair)) <
               0) {
      other += 4;
    }
    const std::int64_t sum =
        sums[base[other]] + toward[other] - 2 * pairs[other];
    if (sum > limit) continue;
    offer({sum - own, column_, run, base[other],
           static_cast<std::uint32_t>(other), base[run]},
          best, random);
    limit = best.change + own;
  }
}

// Two runs trade orbits of levels, and each takes its best level there. A span
// that is known to the compiler is not 0.
template <std::uint32_t kSpan>
void ColumnMoves::offer_shifted_swaps(std::uint32_t run, std::uint32_t first,
                                      std::uint32_t step, Move& best,
                                      Random& random) const {
  const std::size_t span = kSpan > 0 ? kSpan : span_;
  const auto cheapest = [&](std::size_t mover, std::size_t leaver,
                            std::uint32_t* level) {
    const std::uint32_t orbit = base_[leaver] - phase_[leaver];
    const std::uint8_t* phases = action_->differences(phase_[leaver]);
    const std::int64_t* sums = &sums_[mover * levels_];
    const std::int64_t* pairs = &pairs_[(leaver * orbits_ + mover) * span];
    std::int64_t least = kBarred;
#pragma GCC unroll 4
    for (std::size_t coset = 0; coset < span; ++coset) {
      const std::int64_t cost = sums[orbit + phases[coset]] - pairs[coset];
      if (level != nullptr && cost < least) *level = orbit + phases[coset];
      least = std::min(least, cost);
    }
    return least - sums[base_[mover]];
  };
  const std::uint32_t own_orbit = base_[run] - phase_[run];
  for (std::uint32_t other = first; other < orbits_; ++other) {
    // Branches on these would be mispredicted.
    const std::int64_t barred =
        (until_[other] > step) + (base_[other] - phase_[other] == own_orbit);
    if (cheapest(run, other, nullptr) + cheapest(other, run, nullptr) +
            barred * kBarred >
        best.change)
      continue;
    Move move = {0, column_, run, 0, other, 0};
    move.change = cheapest(run, other, &move.level) +
                  cheapest(other, run, &move.other_level);
    offer(move, best, random);
  }
}

void ColumnMoves::price_single_moves(std::uint32_t step) {
  toward_.resize(sums_.size());
  least_toward_.resize(levels_);
  const std::size_t orbits = orbits_;
  const std::size_t levels = levels_;
  const std::int64_t* const sums = sums_.data();
  const std::uint32_t* const base = base_.data();
  const std::uint32_t* const until = until_.data();
  for (std::size_t level = 0; level < levels; ++level) {
    std::int64_t* const toward = &toward_[level * orbits];
    std::int64_t least = kBarred;
    for (std::size_t run = first_free_; run < orbits; ++run) {
      const std::int64_t barred = (until[run] > step) | (base[run] == level);
      const std::int64_t change = sums[run * levels + level] -
                                  sums[run * levels + base[run]] +
                                  barred * kBarred;
      toward[run] = change;
      least = std::min(least, change);
    }
    least_toward_[level] = least;
  }
}

void ColumnMoves::offer_moves(std::uint32_t step, Move& best, Task& task) {
  if (span_ == 1) price_single_moves(step);
  const std::uint32_t rarest =
      span_ > 1 || may_unbalance_
          ? 0
          : *std::min_element(counts_.begin(), counts_.end());
  const std::uint32_t free = orbits_ - first_free_;
  const bool has_swaps = span_ < levels_;
  const bool is_whole =
      !has_swaps || free * free * span_ <= 2 * kMaxSwapsPerStep;
  const std::uint32_t count =
      is_whole ? free : 1 + kMaxSwapsPerStep / (free * span_);
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::uint32_t run =
        first_free_ + (is_whole ? i : task.random.below(free));
    if (until_[run] > step) continue;
    if (counts_[base_[run]] > rarest) offer_changes(run, best, task.random);
    const std::uint32_t first = is_whole ? run + 1 : first_free_;
    if (span_ == 1) {
      offer_swaps(run, first, best, task.random);
    } else if (has_swaps) {
      const auto offer_own = span_ == 2 ? &ColumnMoves::offer_shifted_swaps<2>
                             : span_ == 3
                                 ? &ColumnMoves::offer_shifted_swaps<3>
                                 : &ColumnMoves::offer_shifted_swaps<0>;
      (this->*offer_own)(run, first, step, best, task.random);
    }
  }
  const std::size_t swaps = has_swaps ? count * free / (is_whole ? 2 : 1) : 0;
  task.spend(20 + free * (6 + 2 * levels_) +
             (span_ == 1 ? swaps / 2 : swaps * 2 * span_));
}

}  // namespace aberration
