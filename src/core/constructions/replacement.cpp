#include "core/constructions/replacement.h"

#include <algorithm>
#include <numeric>

#include "core/request/tuning.h"

namespace aberration {
namespace {

bool covers(const Column& counts, const Column& needed) {
  return std::equal(counts.begin(), counts.end(), needed.begin(),
                    std::greater_equal<>());
}

bool any_covers(const Columns& frontier, const Column& needed) {
  return std::any_of(frontier.begin(), frontier.end(),
                     [&](const Column& own) { return covers(own, needed); });
}

}  // namespace

Replacements::Replacements(const Levels& levels, std::uint32_t runs,
                           Context& context)
    : runs_(runs), parents_(runs, levels.size() + 1) {
  for (std::uint32_t s = 2; s <= kMaxLevels; ++s) {
    const auto count = std::count(levels.begin(), levels.end(), s);
    if (count == 0 || runs % s != 0) continue;
    kinds_.push_back(s);
    wanted_.push_back(static_cast<std::uint8_t>(count));
  }
  most_degrees_ = degrees(explore({runs}, context).frontier[0]);
}

std::size_t Replacements::degrees(const Counts& counts) const {
  std::size_t sum = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    sum += counts[i] * (kinds_[i] - 1);
  }
  return sum;
}

// By descending degrees of freedom.
Replacements::Frontier Replacements::pruned(Frontier all) const {
  std::vector<std::uint64_t> keys;
  for (const Counts& counts : all) {
    keys.push_back(std::uint64_t{degrees(counts)} << 32 | keys.size());
  }
  std::sort(keys.rbegin(), keys.rend());
  Frontier kept;
  for (std::size_t i = 0; i < keys.size() && kept.size() < kMaxFrontier; ++i) {
    Counts& counts = all[static_cast<std::uint32_t>(keys[i])];
    if (!any_covers(kept, counts)) kept.push_back(std::move(counts));
  }
  return kept;
}

Replacements::Frontier Replacements::sums(const Frontier& first,
                                          const Frontier& second) const {
  Frontier all;
  for (const Counts& a : first) {
    for (const Counts& b : second) {
      Counts& sum = all.emplace_back(a);
      for (std::size_t i = 0; i < sum.size(); ++i) {
        sum[i] = std::min<int>(a[i] + b[i], wanted_[i]);
      }
    }
  }
  return pruned(std::move(all));
}

// The slot's own column, as a factor, as the spare one, or unused.
std::optional<Replacements::Counts> Replacements::as_one_column(
    const ArraySlot& slot) const {
  if (slot.spare > 1 && slot.spare < slot.runs) return std::nullopt;
  Counts counts;
  for (const std::uint32_t s : kinds_) {
    counts.push_back(slot.spare == 1 && s == slot.runs ? 1 : 0);
  }
  return counts;
}

void Replacements::add_recipe(Recipe recipe, Room& room, Context& context) {
  recipe.reach = {{Counts(kinds_.size())}};
  for (const ArraySlot& slot : recipe.parent.slots) {
    recipe.reach.push_back(
        sums(recipe.reach.back(), explore(slot, context).frontier));
    context.tick(1000 * recipe.reach.back().size());
  }
  const Frontier& whole = recipe.reach.back();
  room.frontier.insert(room.frontier.end(), whole.begin(), whole.end());
  room.recipes.push_back(std::move(recipe));
}

const Replacements::Room& Replacements::explore(const ArraySlot& slot,
                                                Context& context) {
  if (const auto known = rooms_.find(slot); known != rooms_.end()) {
    return known->second;
  }
  Room room;
  if (const auto counts = as_one_column(slot)) room.frontier = {*counts};
  for (const ParentArray& parent : parents_.of_size(slot.runs)) {
    if (slot.spare == 1) add_recipe({parent, std::nullopt, {}}, room, context);
    std::vector<std::uint32_t> tried;
    for (std::size_t i = 0; slot.spare > 1 && i < parent.slots.size(); ++i) {
      const ArraySlot& own = parent.slots[i];
      if (own.spare > 1 || own.runs % slot.spare != 0 ||
          std::count(tried.begin(), tried.end(), own.runs) > 0) {
        continue;
      }
      tried.push_back(own.runs);
      Recipe recipe = {parent, i, {}};
      recipe.parent.slots[i].spare = slot.spare;
      add_recipe(std::move(recipe), room, context);
    }
  }
  room.frontier = pruned(std::move(room.frontier));
  return rooms_[slot] = std::move(room);
}

// From the last slot back, each takes a share that leaves the others enough.
std::vector<Replacements::Counts> Replacements::share_out(const Recipe& recipe,
                                                          Counts needed,
                                                          Work& work) const {
  std::vector<Counts> shares(recipe.parent.slots.size());
  for (std::size_t i = shares.size(); i-- > 0;) {
    const Frontier& options = rooms_.at(recipe.parent.slots[i]).frontier;
    for (const std::uint32_t option : work.random.order(options.size())) {
      Counts rest = needed;
      for (std::size_t k = 0; k < rest.size(); ++k) {
        rest[k] -= std::min(rest[k], options[option][k]);
      }
      work.spend(50 + 4 * recipe.reach[i].size());
      if (!any_covers(recipe.reach[i], rest)) continue;
      shares[i] = options[option];
      needed = rest;
      break;
    }
  }
  return shares;
}

// Its runs are sorted by the spare column.
Replacements::Array Replacements::fill(const ArraySlot& slot,
                                       const Counts& needed, Work& work) const {
  Array array;
  const std::optional<Counts> own = as_one_column(slot);
  if (own && covers(*own, needed)) {
    if (degrees(*own) > 0) {
      Column& cells = array.columns[slot.runs].emplace_back(slot.runs);
      std::iota(cells.begin(), cells.end(), 0);
    }
    return array;
  }
  std::vector<const Recipe*> able;
  for (const Recipe& recipe : rooms_.at(slot).recipes) {
    if (any_covers(recipe.reach.back(), needed)) able.push_back(&recipe);
  }
  const Recipe& recipe = *work.random.pick(able);
  const WideColumns parent = recipe.parent.make(work);
  std::vector<std::uint32_t> runs = first_set(slot.runs);
  if (recipe.holder) {
    const std::vector<std::uint32_t>& cells = parent[*recipe.holder];
    std::stable_sort(runs.begin(), runs.end(),
                     [&](auto a, auto b) { return cells[a] < cells[b]; });
  }
  array.has_stored_part = recipe.parent.is_stored;
  const std::vector<Counts> shares = share_out(recipe, needed, work);
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const ArraySlot& inner = recipe.parent.slots[i];
    const Array part = fill(inner, shares[i], work);
    array.has_stored_part |= part.has_stored_part;
    // Any order of a part's runs will do, if the spare column stays.
    std::vector<std::uint32_t> places;
    for (std::uint32_t first = 0; first < inner.runs; first = places.size()) {
      for (const auto place : work.random.order(inner.runs / inner.spare)) {
        places.push_back(first + place);
      }
    }
    for (const auto& [s, columns] : part.columns) {
      for (const Column& column : columns) {
        Column& cells = array.columns[s].emplace_back();
        for (const std::uint32_t run : runs) {
          cells.push_back(column[places[parent[i][run]]]);
        }
        work.spend(100 + 3 * slot.runs);
      }
    }
  }
  return array;
}

Replacements::Array Replacements::draw(Work& work) const {
  const Frontier& frontier = rooms_.at({runs_}).frontier;
  const auto best = std::count_if(
      frontier.begin(), frontier.end(),
      [&](const Counts& counts) { return degrees(counts) == most_degrees_; });
  return fill({runs_}, frontier[work.random.below(best)], work);
}

}  // namespace aberration
