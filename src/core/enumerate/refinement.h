// Colours a design's points by what no relabelling changes. Colours are hashes:
// a collision leaves a search more to do, but cannot change its answer.

#pragma once

#include <cstdint>
#include <vector>

#include "core/enumerate/meter.h"
#include "core/enumerate/points.h"

namespace aberration {

using Colours = std::vector<std::uint64_t>;

class Refinement {
 public:
  // The points must outlast the calls below. `seeds` are the factors' first
  // colours, or none.
  void load(const Points& points, const Colours& seeds);

  // The colours at the root of a search, in two steps. The first gives only
  // factor_colours().
  void start(Colours& colours, const Meter& meter);
  void finish_root(Colours& colours, const Meter& meter);

  // Gives one point a colour of its own, and spreads the difference.
  void single_out(std::size_t point, Colours& colours, const Meter& meter);

  // These describe the last call's colours.
  const Colours& factor_colours() const { return factor_colours_; }
  bool is_discrete() const { return cells_ == points_->size(); }
  std::uint64_t summary() const { return summary_; }
  // The colour of the cell to split next.
  std::uint64_t target() const { return target_; }

 private:
  void refine(Colours& colours, const Meter& meter);
  void colour_levels(const Colours& colours);
  void through_levels(Colours& colours);
  void through_pairs(Colours& colours, const Meter& meter);
  void through_cliques(Colours& colours, const Meter& meter);
  void weigh_levels(bool are_equal);
  void sum_agreements(std::size_t point);
  void count_cells(const Colours& colours);

  struct Cell {
    std::uint64_t colour;
    std::uint32_t size;
  };

  const Points* points_ = nullptr;
  Colours seeds_;
  // The levels of all factors are numbered through. Where each factor's begin,
  // and the number of each cell of the points.
  std::vector<std::uint32_t> first_levels_;
  std::vector<std::uint32_t> level_of_cell_;
  Colours level_colours_;
  Colours factor_colours_;
  Colours next_;
  // A row per level, with its factor's weight at the points that have it.
  std::vector<std::uint8_t> level_weights_;
  std::vector<std::uint8_t> agreements_;
  std::vector<std::uint64_t> neighbours_;
  std::vector<Cell> table_;
  std::size_t cells_ = 0;
  std::size_t largest_cell_ = 0;
  std::uint64_t summary_ = 0;
  std::uint64_t target_ = 0;
};

}  // namespace aberration
