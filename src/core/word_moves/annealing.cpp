// One pair of runs stands for all that steps lead it to.

#include "core/word_moves/annealing.h"

#include <utility>

#include "core/base/bits.h"
#include "core/score/pair_costs.h"

namespace aberration {
namespace {

// Steep weights on the aims that are met would leave no way between designs.
Tuning flat_tuning(Task& task) {
  Tuning tuning = task.tuning;
  tuning.low_bits = task.random.one_in(4) ? 1 : 0;
  tuning.high_bits = 10;
  return tuning;
}

class Annealing {
 public:
  Annealing(const Outline& outline, CyclicSymmetry symmetry, Task& task)
      : symmetry_(std::move(symmetry)),
        task_(task),
        costs_(outline, flat_tuning(task)),
        partners_(outline.runs),
        firsts_(symmetry_.cycles.size() + 1) {
    costs_.tabulate(std::vector<bool>(outline.columns(), true), task);
    for (std::size_t p = 0; p < costs_.profiles(); ++p) {
      prices_.push_back(costs_.weighted(costs_.words(static_cast<Profile>(p))));
    }
    follow_pairs(outline);
    for (std::size_t i = 0; i < symmetry_.free_cells.size(); ++i) {
      firsts_[symmetry_.free_cells[i].cycle + 1] = i + 1;
    }
  }

  // The temperature settles where one in `rarity` of the rises is accepted.
  Columns run(std::uint64_t end, std::uint32_t rarity) {
    Columns best = symmetry_.columns;
    std::int64_t cost = 0;
    std::int64_t least = 0;
    std::int64_t temperature = std::int64_t{1} << 12;
    Random& random = task_.random;
    accepted_profiles_ = profiles_;
    while (task_.spent() < end) {
      const std::int64_t change = try_move();
      if (changed_.empty()) continue;
      task_.spend(20 + profiles_.size() / 32);
      // Nearly exponential, in integers.
      const auto allowed =
          static_cast<std::int64_t>(lowest_bit(random.next() | 1U << 20));
      if (change > 0 &&
          change > temperature / 8 * (8 * allowed + random.below(8))) {
        undo();
        if (random.one_in(rarity) && temperature < kMaxTemperature)
          temperature += temperature / 8 + 1;
        continue;
      }
      if (change > 0) temperature -= temperature / 9;
      cost += change;
      accepted_profiles_ = profiles_;
      if (cost < least) {
        least = cost;
        best = symmetry_.columns;
        task_.spend(10 * best.size());
      }
    }
    return best;
  }

 private:
  using FreeCell = CyclicSymmetry::FreeCell;
  static constexpr std::int64_t kMaxTemperature = std::int64_t{1} << 54;

  struct Partner {
    std::uint32_t run;
    std::uint32_t pair;
  };

  void follow_pairs(const Outline& outline) {
    const auto runs = static_cast<std::uint32_t>(outline.runs);
    std::vector<bool> is_followed(outline.runs * outline.runs);
    for (std::uint32_t a = 0; a < runs; ++a) {
      for (std::uint32_t b = a + 1; b < runs; ++b) {
        std::int32_t count = 0;
        for (std::uint32_t x = a, y = b; !is_followed[x * runs + y]; ++count) {
          is_followed[x * runs + y] = is_followed[y * runs + x] = true;
          x = symmetry_.next_run(x);
          y = symmetry_.next_run(y);
        }
        if (count == 0) continue;
        const auto pair = static_cast<std::uint32_t>(weights_.size());
        partners_[a].push_back({b, pair});
        partners_[b].push_back({a, pair});
        weights_.push_back(count);
        Profile& profile = profiles_.emplace_back(0);
        for (std::size_t j = 0; j < outline.columns(); ++j) {
          const Column& cells = symmetry_.columns[j];
          if (cells[a] == cells[b]) profile += costs_.stride(j);
        }
      }
    }
    task_.spend(outline.runs * outline.runs * 4 +
                weights_.size() * outline.columns());
  }

  std::uint32_t level_of(const FreeCell& cell) const {
    return symmetry_.columns[symmetry_.cycles[cell.cycle].columns[0]][cell.run];
  }

  // Returns the change of the cost.
  std::int64_t set(const FreeCell& cell, std::uint32_t new_level) {
    changed_.emplace_back(cell, level_of(cell));
    std::int64_t change = 0;
    std::size_t touched = 0;
    const int stride = costs_.stride(symmetry_.cycles[cell.cycle].columns[0]);
    Profile* profiles = profiles_.data();
    const std::int64_t* prices = prices_.data();
    const std::int32_t* weights = weights_.data();
    symmetry_.for_each_image(
        cell, new_level,
        [&](std::uint32_t column, std::uint32_t run, std::uint32_t level) {
          std::uint8_t* cells = symmetry_.columns[column].data();
          const std::uint8_t old_level = cells[run];
          for (const Partner& partner : partners_[run]) {
            const std::uint8_t other = cells[partner.run];
            const Profile before = profiles[partner.pair];
            const auto after = static_cast<Profile>(
                before + stride * ((other == level) - (other == old_level)));
            profiles[partner.pair] = after;
            change += weights[partner.pair] * (prices[after] - prices[before]);
          }
          cells[run] = static_cast<std::uint8_t>(level);
          touched += partners_[run].size() + 4;
        });
    task_.spend(3 * touched / 2);
    return change;
  }

  void undo() {
    profiles_ = accepted_profiles_;
    for (std::size_t i = changed_.size(); i-- > 0;) {
      symmetry_.for_each_image(
          changed_[i].first, changed_[i].second,
          [&](std::uint32_t column, std::uint32_t run, std::uint32_t level) {
            symmetry_.columns[column][run] = static_cast<std::uint8_t>(level);
          });
    }
  }

  std::uint32_t any_turn(std::uint32_t cycle, std::uint32_t level) {
    const CyclicSymmetry::ColumnCycle& own = symmetry_.cycles[cycle];
    if (level >= own.turning) return level;
    return level - level % own.turn + task_.random.below(own.turn);
  }

  // Two free cells trade levels, or one turns its own: neither unbalances.
  std::int64_t try_move() {
    changed_.clear();
    task_.spend(10);
    const FreeCell a = task_.random.pick(symmetry_.free_cells);
    const std::size_t first = firsts_[a.cycle];
    const FreeCell b =
        symmetry_.free_cells[first +
                             task_.random.below(firsts_[a.cycle + 1] - first)];
    const std::uint32_t to_a = any_turn(a.cycle, level_of(b));
    const std::uint32_t to_b = any_turn(a.cycle, level_of(a));
    const bool are_alike =
        (a.run < symmetry_.moving_runs) == (b.run < symmetry_.moving_runs) ||
        symmetry_.cycles[a.cycle].columns.size() == symmetry_.order;
    if (!are_alike || to_a == level_of(a)) return 0;
    const std::int64_t change = set(a, to_a);
    return a.run == b.run ? change : change + set(b, to_b);
  }

  CyclicSymmetry symmetry_;
  Task& task_;
  PairCosts costs_;
  std::vector<std::int64_t> prices_;
  // For each run, the followed pairs that it is in.
  std::vector<std::vector<Partner>> partners_;
  // For each followed pair: how many it stands for, and its profile.
  std::vector<std::int32_t> weights_;
  std::vector<Profile> profiles_;
  std::vector<Profile> accepted_profiles_;
  // Where each cycle's free cells begin.
  std::vector<std::size_t> firsts_;
  // The cells of the last move, with their levels before it.
  std::vector<std::pair<FreeCell, std::uint32_t>> changed_;
};

}  // namespace

Columns anneal(const Outline& outline, CyclicSymmetry symmetry, Task& task) {
  return Annealing(outline, std::move(symmetry), task)
      .run(task.budget(), 128U << task.random.below(3));
}

}  // namespace aberration
