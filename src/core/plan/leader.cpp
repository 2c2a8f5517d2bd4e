#include "core/plan/leader.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

namespace aberration {

int Leader::take(const SharedFinding& finding, Work& work, bool is_makeshift) {
  const Score& own = finding->score;
  const int order = own.words.empty() ? 1 : best_ ? compare(own, score()) : -1;
  if (order > 0) return order;
  if (std::exchange(is_makeshift_, is_makeshift) || order < 0) {
    best_ = finding;
    ties_.emplace(outline_, own);
    // The bounds on words are dear, and say little of a design that has less
    // merit or goes by tables.
    const bool has_proof = own.is_at_bound() && own.tables.empty();
    if (has_proof && !proof_) proof_.emplace(outline_);
    proved_ = has_proof ? proof_->extend(own.words, work.context()) : 0;
    is_settled_ = false;
    is_tie_proved_ = has_forced_tables(outline_, finding->draft.columns,
                                       proved_ > 0, work.context());
    return -1;
  }
  if (!finding->tie || is_settled_) return 0;
  const std::size_t tables = finding->tie->tables.size();
  if (!best_->tie || best_->tie->tables.size() < tables) {
    const auto scored = std::make_shared<Finding>(*best_);
    scored->tie = ties_->score(best_->draft.columns, tables, nullptr, work);
    best_ = scored;
  }
  if (compare(*finding->tie, *best_->tie) < 0) best_ = finding;
  return 0;
}

void Leader::settle(SharedFinding finding, bool is_tie_proved) {
  best_ = std::move(finding);
  is_settled_ = true;
  is_tie_proved_ = is_tie_proved_ || is_tie_proved;
}

void Leader::share_proof(const Leader& other) {
  const WordCounts& own = score().words;
  const auto first =
      std::mismatch(own.begin(), own.end(), other.score().words.begin()).first;
  proved_ = first == own.end()
                ? other.proved_
                : std::min<std::size_t>(other.proved_, first - own.begin());
}

std::string Leader::status() const {
  const WordCounts& words = score().words;
  const auto aliased_from = [&](std::size_t order) {
    while (order < words.size() && words[order] == 0) ++order;
    return order;
  };
  // The count that the search still works on, or else the first aliased one.
  std::size_t first = aliased_from(proved_);
  if (first >= words.size())
    first = std::min(aliased_from(0), words.size() - 1);
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "best so far: A%d = %.4g",
                static_cast<int>(aims_[first].order),
                to_double({words[first], outline_.runs * outline_.runs}));
  return text.data();
}

FoundDesign Leader::result() const {
  FoundDesign found;
  found.draft = best_->draft;
  found.account.credited = best_->methods;
  found.is_optimal = proved_ == aims_.size();
  found.proved_order =
      found.is_optimal ? outline_.max_order : aims_[proved_].order - 1;
  found.is_tie_proved = is_tie_proved_;
  found.is_singular = score().is_singular;
  if (has_open_aim()) {
    const BigInt scale = outline_.runs * outline_.runs;
    found.open = {aims_[proved_],
                  {score().words[proved_], scale},
                  {proof_->bound(proved_), scale}};
  }
  return found;
}

}  // namespace aberration
