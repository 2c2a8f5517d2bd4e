// Splits a parent's runs into level sets, in at least one way of each class
// under the parent's symmetries.
//
// While symmetries remain, the next set is the first of each orbit in turn, and
// the orbits before it are barred. Then the sets come in the order of their
// first runs.

#pragma once

#include <functional>
#include <numeric>
#include <vector>

#include "core/enumerate/canonical_form.h"
#include "core/enumerate/parent.h"

namespace aberration {

// Positions in the list of level sets.
using SetList = std::vector<std::uint32_t>;

template <typename Set>
class Partitions {
 public:
  // Gets a partition, and whether another that is visited may be equivalent.
  using Visit = std::function<void(const SetList&, bool)>;

  Partitions(const Parent<Set>& parent, const std::vector<Set>& sets,
             std::uint32_t levels, const Meter& meter)
      : parent_(parent),
        levels_(levels),
        meter_(meter),
        sets_(sets.size()),
        slots_(power_of_two_from(3 * sets.size()), kNone),
        barred_(sets.size()),
        firsts_(parent.runs() + 2) {
    for (const Set& set : sets) ++firsts_[set.lowest() + 2];
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    for (const Set& set : sets) sets_[firsts_[set.lowest() + 1]++] = set;
    for (std::uint32_t i = 0; i < sets_.size(); ++i) slot_of(sets_[i]) = i;
  }

  const std::vector<Set>& sets() const { return sets_; }

  void for_each(Canonizer& canonizer, Visit visit) {
    canonizer_ = &canonizer;
    visit_ = std::move(visit);
    const SetList all = first_set(sets_.size());
    const Group symmetries =
        all.size() > 1 ? remaining_symmetries() : Group{{}, 1};
    if (symmetries.generators.empty()) return in_order(parent_.all(), all, 0);
    by_orbits(parent_.all(), all, symmetries);
  }

 private:
  struct Group {
    std::vector<SetMap<Set>> generators;
    double order;
  };

  static constexpr std::uint8_t kBarred = 1;
  static constexpr std::uint32_t kNone = UINT32_MAX;
  // For fewer sets, symmetries cost more to find than they save.
  static constexpr std::size_t kFewSets = 16;

  std::uint32_t& slot_of(const Set& set) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = set.hash() & mask;
    while (slots_[slot] != kNone && !(sets_[slots_[slot]] == set)) {
      slot = (slot + 1) & mask;
    }
    return slots_[slot];
  }

  // Those that fix each chosen set.
  Group remaining_symmetries() {
    Points points = parent_.points();
    for (const std::uint32_t index : chosen_) {
      std::vector<std::pair<std::uint32_t, std::uint32_t>> kinds;
      for (std::size_t p = 0; p < points.size(); ++p) {
        const std::pair kind(points.weights[p], parent_.taken(sets_[index], p));
        const auto known = std::find(kinds.begin(), kinds.end(), kind);
        points.weights[p] = static_cast<std::uint32_t>(known - kinds.begin());
        if (known == kinds.end()) kinds.push_back(kind);
      }
    }
    canonizer_->start(points, {}, meter_);
    canonizer_->search(meter_);
    Group group = {{}, canonizer_->symmetries().order};
    for (const Permutation& image : canonizer_->symmetries().generators) {
      group.generators.emplace_back(parent_.on_runs(image));
    }
    return group;
  }

  // `open` has the sets within `rest` that are not barred, ascending.
  void by_orbits(const Set& rest, const SetList& open,
                 const Group& symmetries) {
    const bool is_root = chosen_.empty();
    SetList orbit;
    for (auto next = open.begin(); next != open.end(); ++next) {
      if (barred_[*next] != 0) continue;
      find_orbit(*next, symmetries, orbit);
      const double order = symmetries.order / static_cast<double>(orbit.size());
      if (is_root) is_first_fixed_ = order > 1.5;
      chosen_.push_back(*next);
      const Set left = parent_.minus(rest, sets_[*next]);
      if (chosen_.size() + 1 == levels_) {
        finish(left, 0);
      } else {
        const SetList fitting = within(left, next, open.end());
        if (order > 1.5 && fitting.size() > kFewSets) {
          by_orbits(left, fitting, remaining_symmetries());
        } else {
          in_order(left, fitting, 0);
        }
      }
      chosen_.pop_back();
      for (const std::uint32_t index : orbit) barred_[index] = kBarred;
    }
    for (const std::uint32_t index : open) barred_[index] = 0;
  }

  void find_orbit(std::uint32_t first, const Group& symmetries,
                  SetList& orbit) {
    orbit.assign(1, first);
    barred_[first] = kBarred;
    for (std::size_t i = 0; i < orbit.size(); ++i) {
      for (const SetMap<Set>& map : symmetries.generators) {
        const std::uint32_t index = slot_of(map(sets_[orbit[i]]));
        if (barred_[index] != 0) continue;
        barred_[index] = kBarred;
        orbit.push_back(index);
      }
      meter_.tick(parent_.runs() * symmetries.generators.size());
    }
    if (chosen_.empty()) root_orbits_.resize(sets_.size(), kNone);
    for (const std::uint32_t index : orbit) {
      barred_[index] = 0;
      if (chosen_.empty()) root_orbits_[index] = first;
    }
  }

  SetList within(const Set& rest, SetList::const_iterator first,
                 SetList::const_iterator last) const {
    meter_.tick(static_cast<std::uint64_t>(last - first));
    SetList fitting;
    for (; first != last; ++first) {
      if (sets_[*first].is_within(rest) && barred_[*first] == 0) {
        fitting.push_back(*first);
      }
    }
    return fitting;
  }

  // `open` is ascending and not barred, but may stray outside `rest`.
  void in_order(const Set& rest, const SetList& open, std::uint32_t least) {
    const std::size_t run = rest.lowest();
    const auto first = std::lower_bound(open.begin(), open.end(),
                                        std::max(least, firsts_[run]));
    const auto last = std::lower_bound(first, open.end(), firsts_[run + 1]);
    meter_.tick(static_cast<std::uint64_t>(last - first) + 20);
    for (auto next = first; next != last; ++next) {
      if (!sets_[*next].is_within(rest)) continue;
      chosen_.push_back(*next);
      const Set left = parent_.minus(rest, sets_[*next]);
      if (chosen_.size() + 1 == levels_) {
        finish(left, *next);
      } else if (chosen_.size() + 2 == levels_) {
        in_order(left, open, *next);
      } else {
        in_order(left, within(left, next, open.end()), *next);
      }
      chosen_.pop_back();
    }
  }

  // What the other levels leave is a level set too.
  void finish(const Set& rest, std::uint32_t least) {
    const std::uint32_t last = slot_of(rest);
    meter_.tick(30);
    if (last < least || barred_[last] != 0) return;
    chosen_.push_back(last);
    visit_(chosen_, may_recur());
    chosen_.pop_back();
  }

  // It cannot, if only the identity takes one of its sets to the first, or if
  // the first set leaves no choice.
  bool may_recur() const {
    if (root_orbits_.empty() || levels_ == 2) return false;
    return is_first_fixed_ ||
           std::any_of(
               chosen_.begin() + 1, chosen_.end(),
               [&](std::uint32_t i) { return root_orbits_[i] == chosen_[0]; });
  }

  const Parent<Set>& parent_;
  std::uint32_t levels_;
  Meter meter_;
  // In the order of their first runs.
  std::vector<Set> sets_;
  std::vector<std::uint32_t> slots_;
  std::vector<std::uint8_t> barred_;
  // Where the sets that begin with each run begin.
  std::vector<std::uint32_t> firsts_;
  // The first set of each set's orbit under all symmetries, as far as is known.
  std::vector<std::uint32_t> root_orbits_;
  bool is_first_fixed_ = false;
  SetList chosen_;
  Canonizer* canonizer_ = nullptr;
  Visit visit_;
};

}  // namespace aberration
