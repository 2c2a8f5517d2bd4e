// A symmetry that also permutes factors, as that of a circulant matrix does.
// The groups of group.h leave each factor in its place.

#pragma once

#include <optional>
#include <vector>

#include "core/request/outline.h"

namespace aberration {

// One step takes each run to the next of its cycle, and likewise each column.
// The runs after the last whole cycle stay.
struct CyclicSymmetry {
  // Coming back to the first column turns the levels below `turning`, in cycles
  // of `turn` levels.
  struct ColumnCycle {
    FactorSet columns;
    std::uint32_t turn;
    std::uint32_t turning;

    std::uint32_t turned(std::uint32_t level) const {
      if (level >= turning) return level;
      return (level + 1) % turn == 0 ? level + 1 - turn : level + 1;
    }
  };

  // A cell of a first column that decides all cells that steps lead it to.
  struct FreeCell {
    std::uint32_t cycle;
    std::uint32_t run;
  };

  std::uint32_t order;
  std::uint32_t moving_runs;
  std::vector<ColumnCycle> cycles;
  // Cycle by cycle.
  std::vector<FreeCell> free_cells;
  // A balanced design with this symmetry.
  Columns columns;

  std::uint32_t next_run(std::uint32_t run) const {
    if (run >= moving_runs) return run;
    return (run + 1) % order == 0 ? run + 1 - order : run + 1;
  }

  // Calls visit(column, run, level) for all that a free cell's level decides.
  template <typename Visit>
  void for_each_image(const FreeCell& cell, std::uint32_t level,
                      const Visit& visit) const {
    const ColumnCycle& cycle = cycles[cell.cycle];
    std::uint32_t run = cell.run;
    do {
      for (const std::uint32_t column : cycle.columns) {
        visit(column, run, level);
        run = next_run(run);
      }
      level = cycle.turned(level);
    } while (run != cell.run);
  }
};

// Nothing if the one that is drawn allows no balanced design.
std::optional<CyclicSymmetry> random_symmetry(const Outline& outline,
                                              std::uint32_t order,
                                              Random& random);

}  // namespace aberration
