// Exchanges one option at a time for as long as that helps, then replaces a few
// at random and goes on.

#include "core/word_moves/selection.h"

#include <algorithm>
#include <utility>

#include "core/score/pair_costs.h"

namespace aberration {
namespace {

// The pairs that are followed start with a base run. Those within an orbit
// count half and are alike in all orbits, so the first half of the orbits have
// them. With an odd number of orbits, the options must not differ there.
std::size_t orbits_with_own_pairs(std::size_t runs, std::size_t orbit_size) {
  const std::size_t orbits = runs / orbit_size;
  return orbits == 1 ? 1 : orbits % 2 == 0 && orbit_size > 2 ? orbits / 2 : 0;
}

std::size_t first_partner(std::size_t run, std::size_t orbit_size,
                          std::size_t runs) {
  const bool has_own =
      run < orbits_with_own_pairs(runs, orbit_size) * orbit_size;
  return has_own ? run : run + orbit_size;
}

std::size_t followed_pairs(std::size_t runs, std::size_t orbit_size) {
  return runs / orbit_size * (runs - orbit_size) / 2 +
         orbits_with_own_pairs(runs, orbit_size) * orbit_size;
}

// Leaves at each linear form the sum of the values where it is 0, less that
// where it is 1.
void walsh_transform(std::int64_t* values, std::size_t size) {
  for (std::size_t half = 1; half < size; half *= 2) {
    for (std::int64_t* low = values; low < values + size; low += 2 * half) {
      for (std::size_t i = 0; i < half; ++i) {
        const std::int64_t high = low[half + i];
        low[half + i] = low[i] - high;
        low[i] += high;
      }
    }
  }
}

class Selection {
 public:
  Selection(const Outline& outline, const std::vector<Shelf>& shelves,
            std::size_t orbit_size, Task& task)
      : shelves_(shelves),
        task_(task),
        costs_(outline, task.tuning),
        runs_(outline.runs),
        orbit_size_(orbit_size),
        pairs_(followed_pairs(outline.runs, orbit_size)),
        gains_(2 * pairs_) {
    std::vector<bool> present(outline.columns());
    for (std::size_t i = 0; i < shelves.size(); ++i) {
      const Shelf& shelf = shelves[i];
      for (const std::uint32_t column : shelf.columns) present[column] = true;
      shelf_of_.insert(shelf_of_.end(), shelf.columns.size() / shelf.width, i);
      agreements_.emplace_back(shelf.options.size());
    }
    costs_.tabulate(present, task);
    profiles_.resize(pairs_);
  }

  // Changes `choice`, an option for each place, to the best that it finds.
  void improve(std::vector<std::uint32_t>& choice, std::uint64_t end) {
    choice_ = choice;
    for (std::size_t place = 0; place < choice.size(); ++place) count(place, 1);
    Words best = costs_.sum_words(profiles_, task_);
    std::vector<std::uint32_t> settled = choice;
    std::int64_t settled_cost = costs_.weighted(best.data());
    for (std::size_t idle = 0;
         idle < kIdleShakes * choice.size() && task_.spent() < end; ++idle) {
      descend(end);
      const Words words = costs_.sum_words(profiles_, task_);
      if (words < best) {
        best = words;
        choice = choice_;
        idle = 0;
      }
      const std::int64_t cost = costs_.weighted(words.data());
      if (cost <= settled_cost || task_.random.one_in(8)) {
        settled = choice_;
        settled_cost = cost;
      }
      for (std::size_t place = 0; place < choice.size(); ++place) {
        if (choice_[place] != settled[place]) replace(place, settled[place]);
      }
      for (std::size_t left = 2 + task_.random.below(1 + choice.size() / 3);
           left > 0; --left) {
        const std::size_t place = task_.random.below(choice.size());
        replace(place, task_.random.below(shelf_at(place).options.size()));
      }
    }
  }

 private:
  // Pair p is listed as p if it agrees in one column, and as pairs + p in two.
  using Agreements = std::vector<std::uint32_t>;

  Agreements agreements(const Column& option) {
    Agreements found;
    std::uint32_t pair = 0;
    for (std::size_t run = 0; run < runs_; run += orbit_size_) {
      for (std::size_t j = first_partner(run, orbit_size_, runs_); j < runs_;
           ++j, ++pair) {
        const bool first = option[j] == option[run];
        const bool second =
            option.size() > runs_ && option[runs_ + j] == option[runs_ + run];
        if (first || second) found.push_back(pair + (first && second) * pairs_);
      }
    }
    task_.spend(100 + 3 * pairs_);
    return found;
  }

  // Listed when first needed: the transform prices linear forms without them.
  const Agreements& listed(std::size_t place, std::size_t option) {
    Agreements& own = agreements_[shelf_of_[place]][option];
    if (own.empty()) own = agreements(shelf_at(place).options[option]);
    return own;
  }

  const Shelf& shelf_at(std::size_t place) const {
    return shelves_[shelf_of_[place]];
  }

  void count(std::size_t place, int sign) {
    const int step = sign * costs_.stride(shelf_at(place).columns[0]);
    const Agreements& entries = listed(place, choice_[place]);
    for (const std::uint32_t entry : entries) {
      const bool twice = entry >= pairs_;
      Profile& profile = profiles_[entry - twice * pairs_];
      profile = static_cast<Profile>(profile + step * (1 + twice));
    }
    task_.spend(10 + entries.size());
  }

  void replace(std::size_t place, std::uint32_t option) {
    count(place, -1);
    choice_[place] = option;
    count(place, 1);
  }

  // True if the place got a cheaper option. Among equals it moves on at random.
  bool exchange(std::size_t place) {
    count(place, -1);
    const Shelf& shelf = shelf_at(place);
    const std::int64_t* gains = costs_.gains(shelf.columns[0]);
    const Profile stride = costs_.stride(shelf.columns[0]);
    for (std::size_t p = 0; p < pairs_; ++p) gains_[p] = gains[profiles_[p]];
    for (std::size_t p = 0; shelf.width > 1 && p < pairs_; ++p) {
      gains_[pairs_ + p] = gains_[p] + gains[profiles_[p] + stride];
    }
    const std::size_t options = shelf.options.size();
    const std::vector<std::uint32_t>& forms = shelf.forms;
    if (!forms.empty()) walsh_transform(gains_.data(), pairs_);
    const auto cost_of = [&](std::size_t option) {
      if (!forms.empty()) return gains_[forms[option]];
      std::int64_t sum = 0;
      for (const std::uint32_t entry : listed(place, option))
        sum += gains_[entry];
      return sum;
    };
    const std::int64_t before = cost_of(choice_[place]);
    std::int64_t least = before;
    std::size_t ties = 0;
    for (std::uint32_t option = 0; option < options; ++option) {
      const std::int64_t cost = cost_of(option);
      if (cost > least) continue;
      ties = cost < least ? 1 : ties + 1;
      least = cost;
      if (task_.random.one_in(ties)) choice_[place] = option;
    }
    task_.spend(forms.empty()
                    ? pairs_ / 2 + options * (3 + listed(place, 0).size() / 3)
                    : pairs_ * (2 + lowest_bit(pairs_) / 3));
    count(place, 1);
    return least < before;
  }

  void descend(std::uint64_t end) {
    const std::vector<std::uint32_t> places =
        task_.random.order(choice_.size());
    // However small the budget, a few rounds are worth more than a random
    // choice.
    for (std::size_t turn = 0, idle = 0;
         idle < places.size() &&
         (task_.spent() < end || turn < 3 * places.size());
         ++turn) {
      idle = exchange(places[turn % places.size()]) ? 0 : idle + 1;
    }
  }

  const std::vector<Shelf>& shelves_;
  Task& task_;
  PairCosts costs_;
  std::size_t runs_;
  std::size_t orbit_size_;
  std::size_t pairs_;
  std::vector<std::vector<Agreements>> agreements_;
  std::vector<std::size_t> shelf_of_;
  std::vector<std::uint32_t> choice_;
  std::vector<Profile> profiles_;
  std::vector<std::int64_t> gains_;
};

}  // namespace

std::size_t affordable_options(const Outline& outline, const Group& group) {
  return std::clamp<std::size_t>(
      kMaxOfferedPairs / followed_pairs(outline.runs, group.size()), 1,
      kMaxOptions);
}

void select_columns(const Outline& outline, const std::vector<Shelf>& shelves,
                    std::uint64_t budget, Draft& draft, Task& task) {
  std::vector<std::uint32_t> choice;
  std::size_t offered = 0;
  bool has_choice = false;
  for (const Shelf& shelf : shelves) {
    const std::vector<std::uint32_t> order =
        task.random.order(shelf.options.size());
    const std::size_t places = shelf.columns.size() / shelf.width;
    for (std::size_t i = 0; i < places; ++i) {
      choice.push_back(i < shelf.first.size() ? shelf.first[i]
                                              : order[i % order.size()]);
    }
    offered += order.size();
    has_choice = has_choice || order.size() != places;
  }
  // Beyond what memory allows, the random choice stands.
  if (has_choice &&
      offered * followed_pairs(outline.runs, draft.group.size()) <=
          8 * kMaxOfferedPairs &&
      task.uses("choice of columns")) {
    Selection selection(outline, shelves, draft.group.size(), task);
    selection.improve(choice, task.spent() + budget);
  }
  const std::uint32_t* chosen = choice.data();
  for (const Shelf& shelf : shelves) {
    for (std::size_t i = 0; i < shelf.columns.size(); ++i) {
      const std::uint8_t* cells =
          &shelf.options[chosen[i / shelf.width]]
                        [i % shelf.width * outline.runs];
      draft.columns[shelf.columns[i]].assign(cells, cells + outline.runs);
    }
    chosen += shelf.columns.size() / shelf.width;
  }
}

}  // namespace aberration
