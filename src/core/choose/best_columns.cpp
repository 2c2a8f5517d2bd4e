// Branch and bound. Aliasing only grows as columns are added, so what a partial
// choice has, plus the least that each further column would add to it, bounds
// all its completions.

#include "core/choose/best_columns.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "core/choose/column_search.h"

namespace aberration {
namespace {

// Threads share out the partial choices of this size.
constexpr std::size_t kBranchColumns = 3;

// A search that lasts gives this share of its time to exchanges.
constexpr double kSecondsBeforeExchange = 0.01;
constexpr double kExchangeShare = 0.2;

constexpr std::uint64_t kCostPerClockCheck = 1 << 16;

// One layer's value for each prefix of the current choice, and what each later
// column would add. A prefix is worked out only when a bound needs it.
class LayerGains {
 public:
  LayerGains(const ColumnObjective& objective, const Layer& layer,
             std::size_t slots, std::size_t columns)
      : objective_(objective), layer_(layer), values_(slots), gains_(slots) {
    gains_[0] =
        layer.order == 1 ? layer.values : std::vector<std::int64_t>(columns);
  }

  void forget_beyond(std::size_t depth) { known_ = std::min(known_, depth); }

  // The least value of a completion of the first `depth` columns, if `next`
  // follows them. The later columns are bounded by their gains without it.
  std::int64_t bound(const FactorSet& choice, std::size_t depth,
                     const std::vector<Slot>& slots, std::uint64_t& cost) {
    while (known_ < depth) extend(choice, cost);
    const std::vector<std::int64_t>& gains = gains_[depth];
    std::int64_t value = layer_.combine(values_[depth], gains[choice[depth]]);
    for (std::size_t slot = depth + 1; slot < slots.size();
         slot += slots[slot].later + 1) {
      const std::uint32_t end = std::min(slots[slot].end, choice[depth]);
      scratch_.assign(&gains[slots[slot].first], &gains[end - 1] + 1);
      const auto last = scratch_.begin() + slots[slot].later;
      std::nth_element(scratch_.begin(), last, scratch_.end());
      for (auto gain = scratch_.begin(); gain <= last; ++gain) {
        value = layer_.combine(value, *gain);
      }
      cost += 5 * scratch_.size();
    }
    return value;
  }

 private:
  void extend(const FactorSet& choice, std::uint64_t& cost) {
    const std::uint32_t column = choice[known_];
    const std::vector<std::int64_t>& before = gains_[known_];
    values_[known_ + 1] = layer_.combine(values_[known_], before[column]);
    std::vector<std::int64_t>& gains = gains_[known_ + 1];
    gains.assign(before.begin(), before.begin() + column);
    if (layer_.order > 1) {
      objective_.for_each_subset(
          choice.data(), known_, layer_.order - 2, 2,
          objective_.index_part(column, 1), [&](std::size_t index) {
            const std::int64_t* values = &layer_.values[index];
            for (std::size_t i = 0; i < column; ++i) {
              gains[i] = layer_.combine(gains[i], values[i]);
            }
            cost += column;
          });
    }
    ++known_;
  }

  const ColumnObjective& objective_;
  const Layer& layer_;
  std::size_t known_ = 0;
  std::vector<std::int64_t> values_;
  std::vector<std::vector<std::int64_t>> gains_;
  std::vector<std::int64_t> scratch_;
};

class BranchAndBound {
 public:
  BranchAndBound(const ColumnObjective& objective,
                 const std::vector<Slot>& slots, Incumbent& incumbent,
                 const Deadline& deadline, Context& context)
      : objective_(objective),
        slots_(slots),
        incumbent_(incumbent),
        deadline_(deadline),
        context_(context),
        choice_(slots.size()),
        random_(context.worker() + 1) {
    for (const Layer& layer : objective.layers()) {
      gains_.emplace_back(objective, layer, slots.size(), slots[0].end);
    }
  }

  void run(std::atomic<std::uint64_t>& next_branch) {
    BranchClaims claims(next_branch);
    const std::size_t last = slots_.size() - 1;
    const std::size_t branch_depth = std::min(kBranchColumns - 1, last);
    std::size_t depth = 0;
    choice_[0] = slots_[0].end;
    for (;;) {
      if (choice_[depth] == slots_[depth].first + slots_[depth].later) {
        if (depth-- == 0) return;
        continue;
      }
      --choice_[depth];
      for (LayerGains& gains : gains_) gains.forget_beyond(depth);
      keep_time();
      // Threads must number the branches alike, so none prunes above them.
      if (depth == branch_depth && !claims.claims_next()) continue;
      if (depth >= branch_depth && !is_promising(depth)) continue;
      if (depth == last) {
        incumbent_.offer({choice_, objective_.score(choice_, context_)});
        cost_ += kCostPerClockCheck / 8;
      } else {
        ++depth;
        choice_[depth] = std::min(slots_[depth].end, choice_[depth - 1]);
      }
    }
  }

 private:
  bool is_promising(std::size_t depth) {
    incumbent_.refresh(best_, best_version_);
    const int sign = objective_.compare_bound(
        [&](std::size_t layer) {
          return gains_[layer].bound(choice_, depth, slots_, cost_);
        },
        best_.score);
    if (sign != 0) return sign < 0;
    const auto length = static_cast<std::ptrdiff_t>(depth + 1);
    return !std::lexicographical_compare(
        choice_.begin(), choice_.begin() + length, best_.columns.begin(),
        best_.columns.begin() + length);
  }

  void keep_time() {
    cost_ += 20;
    if (cost_ < kCostPerClockCheck) return;
    context_.tick(std::exchange(cost_, 0));
    if (deadline_.passed()) throw OutOfTime();
    const double start = deadline_.spent();
    if (start < kSecondsBeforeExchange ||
        exchange_seconds_ > kExchangeShare * start)
      return;
    incumbent_.refresh(best_, best_version_);
    incumbent_.offer(exchange_search(objective_, slots_, best_.columns, random_,
                                     deadline_, context_));
    exchange_seconds_ += deadline_.spent() - start;
  }

  const ColumnObjective& objective_;
  const std::vector<Slot>& slots_;
  Incumbent& incumbent_;
  const Deadline& deadline_;
  Context& context_;
  FactorSet choice_;
  std::vector<LayerGains> gains_;
  ColumnChoice best_;
  std::uint64_t best_version_ = 0;
  std::uint64_t cost_ = 0;
  std::minstd_rand random_;
  double exchange_seconds_ = 0;
};

// The columns that can be chosen. The search starts from the last, so factors
// with many levels, which constrain most, and early columns go to the end.
struct Candidates {
  FactorSet columns;
  std::vector<Slot> slots;
  double choices = 1;
};

Candidates candidates_for(const Levels& levels, const Levels& wanted) {
  std::map<std::uint32_t, std::uint32_t> needed;
  for (const std::uint32_t s : wanted) ++needed[s];
  Candidates found;
  for (const auto& [s, count] : needed) {
    const auto first = static_cast<std::uint32_t>(found.columns.size());
    for (auto column = static_cast<std::uint32_t>(levels.size());
         column-- > 0;) {
      if (levels[column] == s) found.columns.push_back(column);
    }
    const auto end = static_cast<std::uint32_t>(found.columns.size());
    for (std::uint32_t later = 0; later < count; ++later) {
      found.slots.push_back({first, end, later});
    }
    found.choices *= binomial(end - first, count);
  }
  std::reverse(found.slots.begin(), found.slots.end());
  return found;
}

// For each wanted factor in turn, the first unused column with its levels.
FactorSet in_wanted_order(FactorSet columns, const Levels& levels,
                          const Levels& wanted) {
  std::sort(columns.begin(), columns.end());
  FactorSet ordered;
  for (const std::uint32_t s : wanted) {
    const auto found =
        std::find_if(columns.begin(), columns.end(),
                     [&](std::uint32_t column) { return levels[column] == s; });
    ordered.push_back(*found);
    columns.erase(found);
  }
  return ordered;
}

}  // namespace

BestColumns best_columns(const Design& array, const Levels& wanted,
                         Criterion criterion, std::size_t max_order,
                         const Deadline& deadline, Context& context) {
  const Candidates candidates = candidates_for(array.levels(), wanted);
  if (candidates.choices == 1) {
    return {in_wanted_order(candidates.columns, array.levels(), wanted), true};
  }
  const Design eligible = array.select(candidates.columns);
  const ColumnObjective objective(eligible, criterion, wanted.size(), max_order,
                                  candidates.choices, deadline, context);
  ColumnChoice best;
  for (const Slot& slot : candidates.slots) {
    best.columns.push_back((best.columns.empty()
                                ? slot.end
                                : std::min(slot.end, best.columns.back())) -
                           1);
  }
  best.score = objective.score(best.columns, context);
  Incumbent incumbent(best);
  std::atomic<std::uint64_t> next_branch{0};
  bool optimal = true;
  try {
    context.run(context.workers_for(20 * candidates.choices), 0,
                [&](Context& worker) {
                  BranchAndBound(objective, candidates.slots, incumbent,
                                 deadline, worker)
                      .run(next_branch);
                });
  } catch (const OutOfTime&) {
    optimal = false;
  }
  std::uint64_t version = 0;
  incumbent.refresh(best, version);
  for (std::uint32_t& column : best.columns)
    column = candidates.columns[column];
  return {in_wanted_order(best.columns, array.levels(), wanted), optimal};
}

}  // namespace aberration
