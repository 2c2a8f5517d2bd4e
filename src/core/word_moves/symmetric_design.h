// A design under search, with the profile of every pair of runs kept current.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/score/pair_costs.h"

namespace aberration {

// By the symmetry, the pairs that start with a base run stand for all.
class SymmetricDesign {
 public:
  // A pair whose profile has changed: some base run with base run `other` moved
  // by `g`.
  struct PairChange {
    std::uint32_t other;
    std::uint32_t g;
    Profile before;
    Profile after;
  };
  using PairChanges = std::vector<PairChange>;

  // The costs must outlast this. They are shared among copies.
  SymmetricDesign(const Outline& outline, const Draft& draft,
                  const PairCosts& costs, Task& task);

  const Columns& columns() const { return columns_; }
  bool has(std::size_t column) const { return present_[column]; }
  const std::vector<bool>& present() const { return present_; }
  const Action& action(std::size_t column) const { return *actions_[column]; }
  const std::vector<Profile>& profiles() const { return profiles_; }
  std::size_t orbits() const { return runs_ / orbit_size_; }
  std::size_t orbit_size() const { return orbit_size_; }

  // These two leave words() stale until count_words().
  void add(std::size_t column, Action action, Column cells, Task& task);
  void remove(std::size_t column, Task& task);

  const Words& words() const { return words_; }
  void count_words(Task& task);

  // Gives a base run a new level, and its orbit what follows from that.
  const PairChanges& set(std::size_t column, std::uint32_t run,
                         std::uint32_t level, Task& task);

  // Whether the base run would be allowed with that level.
  bool would_allow(const Exclusion& exclusion, std::size_t column,
                   std::uint32_t run, std::uint32_t level);

 private:
  void count_agreements(std::size_t column, int sign, Task& task);

  const PairCosts* costs_;
  std::size_t runs_;
  std::size_t orbit_size_;
  std::vector<std::uint32_t> inverses_;
  Columns columns_;
  std::vector<bool> present_;
  std::vector<std::optional<Action>> actions_;
  // At r * runs + j: the profile of base run r with run j.
  std::vector<Profile> profiles_;
  Words words_;
  PairChanges changes_;
};

}  // namespace aberration
