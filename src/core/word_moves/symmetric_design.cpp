#include "core/word_moves/symmetric_design.h"

#include <algorithm>
#include <utility>

namespace aberration {

SymmetricDesign::SymmetricDesign(const Outline& outline, const Draft& draft,
                                 const PairCosts& costs, Task& task)
    : costs_(&costs),
      runs_(outline.runs),
      orbit_size_(draft.group.size()),
      columns_(outline.columns()),
      present_(outline.columns()),
      actions_(outline.columns()),
      profiles_(orbits() * runs_),
      words_(costs.aims()) {
  for (std::size_t g = 0; g < orbit_size_; ++g) {
    inverses_.push_back(static_cast<std::uint32_t>(draft.group.subtract(0, g)));
  }
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    Column cells = draft.columns[column];
    if (cells.empty()) continue;
    Action action = adopt_action(draft.group, cells);
    add(column, std::move(action), std::move(cells), task);
  }
}

void SymmetricDesign::add(std::size_t column, Action action, Column cells,
                          Task& task) {
  actions_[column] = std::move(action);
  columns_[column] = std::move(cells);
  present_[column] = true;
  count_agreements(column, 1, task);
}

void SymmetricDesign::remove(std::size_t column, Task& task) {
  present_[column] = false;
  count_agreements(column, -1, task);
}

void SymmetricDesign::count_agreements(std::size_t column, int sign,
                                       Task& task) {
  const std::uint8_t* cells = columns_[column].data();
  const int step = sign * costs_->stride(column);
  Profile* profile = profiles_.data();
  for (std::size_t run = 0; run < runs_; run += orbit_size_) {
    const std::uint8_t level = cells[run];
    for (std::size_t j = 0, end = runs_; j < end; ++j, ++profile) {
      *profile = static_cast<Profile>(*profile + (cells[j] == level) * step);
    }
  }
  task.spend(50 + profiles_.size() / 2);
}

void SymmetricDesign::count_words(Task& task) {
  words_ = costs_->sum_words(profiles_, task);
}

const SymmetricDesign::PairChanges& SymmetricDesign::set(std::size_t column,
                                                         std::uint32_t run,
                                                         std::uint32_t level,
                                                         Task& task) {
  std::uint8_t* cells = columns_[column].data();
  const std::size_t size = orbit_size_;
  const std::uint32_t old_level = cells[run * size];
  const int stride = costs_->stride(column);
  Profile* row = &profiles_[run * runs_];
  // Branches on the cells would be mispredicted, so all pairs are written.
  changes_.resize(runs_ + 1);
  PairChange* next = changes_.data();
  for (std::uint32_t other = 0; other * size < runs_; ++other) {
    if (other == run) continue;
    for (std::uint32_t g = 0; g < size; ++g) {
      const std::size_t j = other * size + g;
      const int sign = (cells[j] == level) - (cells[j] == old_level);
      *next = {other, g, row[j], static_cast<Profile>(row[j] + sign * stride)};
      next += sign != 0;
    }
  }
  changes_.resize(next - changes_.data());
  const std::size_t aims = words_.size();
  for (const PairChange& change : changes_) {
    row[change.other * size + change.g] = change.after;
    profiles_[change.other * runs_ + run * size + inverses_[change.g]] =
        change.after;
    const std::int64_t* before = costs_->words(change.before);
    const std::int64_t* after = costs_->words(change.after);
    for (std::size_t i = 0; i < aims; ++i) {
      words_[i] += 2 * (after[i] - before[i]);
    }
  }
  actions_[column]->write_orbit(level, cells + run * size);
  task.spend(30 + 2 * runs_ + changes_.size() * (1 + aims / 2));
  return changes_;
}

bool SymmetricDesign::would_allow(const Exclusion& exclusion,
                                  std::size_t column, std::uint32_t run,
                                  std::uint32_t level) {
  std::uint8_t& cell = columns_[column][run * orbit_size_];
  const std::uint8_t own = std::exchange(cell, level);
  const bool is_allowed = exclusion.allows(columns_, run * orbit_size_);
  cell = own;
  return is_allowed;
}

}  // namespace aberration
