// Orthogonal arrays whose columns are there to be replaced: one with s levels
// by any array of s runs.

#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "core/algebra/difference_schemes.h"

namespace aberration {

// Room for an array of `runs` runs. Beside its own columns, that must be
// orthogonal to one with `spare` levels, which ascend.
struct ArraySlot {
  std::uint32_t runs;
  std::uint32_t spare = 1;

  bool operator<(const ArraySlot& other) const {
    return std::pair(runs, spare) < std::pair(other.runs, other.spare);
  }
};

// A column of a parent may have more levels than a factor can.
using WideColumns = std::vector<std::vector<std::uint32_t>>;

struct ParentArray {
  std::vector<ArraySlot> slots;
  // A column for each slot, or more.
  std::function<WideColumns(Work&)> make;
  bool is_stored = false;
};

class ParentArrays {
 public:
  // No parent has more than `most_slots` slots of one size.
  ParentArrays(std::size_t most_runs, std::size_t most_slots)
      : most_runs_(most_runs), most_slots_(most_slots) {}

  const std::vector<ParentArray>& of_size(std::uint32_t runs);

 private:
  using Schemes = std::shared_ptr<const DifferenceSchemes>;

  const Schemes& schemes_over(std::uint32_t s);
  ParentArray with_slots(std::vector<ArraySlot> first, std::uint32_t s,
                         std::size_t count,
                         std::function<WideColumns(Work&)> make) const;
  void add_schemes(std::uint32_t runs, std::uint32_t s,
                   std::vector<ParentArray>& parents);

  std::size_t most_runs_;
  std::size_t most_slots_;
  std::map<std::uint32_t, Schemes> schemes_;
  std::map<std::uint32_t, std::vector<ParentArray>> parents_;
};

}  // namespace aberration
