// Picks a draft's columns from those that a construction has on offer.

#pragma once

#include <vector>

#include "core/request/task.h"

namespace aberration {

// Some columns of the design, all with one number of levels, and what they can
// be. With a width of 2, an option is two columns that are only taken together.
struct Shelf {
  FactorSet columns;
  Columns options;
  std::size_t width = 1;
  // If the options are linear forms on the bits of a run: their coefficients.
  std::vector<std::uint32_t> forms{};
  // The options to begin with. Any others are drawn.
  std::vector<std::uint32_t> first{};
};

// How many options are worth offering for each column, given the symmetry.
std::size_t affordable_options(const Outline& outline, const Group& group);

// Fills the shelves' columns of the draft, with up to `budget` work beyond a
// first choice. The runs at which an option agrees with a base run must stand
// for the whole orbit.
void select_columns(const Outline& outline, const std::vector<Shelf>& shelves,
                    std::uint64_t budget, Draft& draft, Task& task);

}  // namespace aberration
