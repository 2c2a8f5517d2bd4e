// Which treatment each run has, and which cell of the layout it is in.
//
// Swapping two runs adds d g' + g d' to N, where d is the difference of their
// treatments and g that of their cells. A kernel prices such swaps, and follows
// them.

#pragma once

#include "core/model/information.h"

namespace aberration {

struct Placement {
  // For each run, two of the `rows`: treatments come first, then cells.
  Groups treatments;
  Groups cells;
  std::vector<Entries> rows;
  // The levels of each treatment.
  std::vector<Column> levels;
};

}  // namespace aberration
