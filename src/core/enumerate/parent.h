// An array that is to get one more factor, as sets of its sorted runs.
//
// Equal runs can change places freely. So a set for a level of the new factor
// only says how many of them it takes, and always has the first ones.

#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "core/base/error.h"
#include "core/enumerate/meter.h"
#include "core/enumerate/points.h"
#include "core/enumerate/run_set.h"

namespace aberration {

// Refuses a list that one parent would need, if it is too long to hold.
inline void check_list_size(double count, std::size_t bytes_each,
                            const Meter& meter) {
  constexpr double kMaxBytes = 1e9;
  constexpr double kMaxBytesOnBudget = 2e8;
  const double bytes = count * static_cast<double>(bytes_each);
  if (meter.budget != nullptr && bytes > kMaxBytesOnBudget) throw OverBudget();
  if (bytes > kMaxBytes) {
    throw Error("too_large",
                "Extending one array would take a list of " +
                    format_count(count) +
                    " sets of runs, too many to hold.\nAsk for fewer runs or "
                    "factors, or a higher strength. To get one good design, "
                    "use find_design().");
  }
  meter.tick(4 * static_cast<std::uint64_t>(count));
}

// The runs at each combination of levels, for all sets of some size of factors.
template <typename Set>
struct Margins {
  struct Margin {
    std::size_t first_cell;
    std::size_t cell_count;
    // The runs in each cell.
    std::uint32_t cell_size;
  };
  std::vector<Margin> margins;
  // Margin by margin.
  FactorSet factors;
  std::vector<Set> cells;
};

template <typename Set>
class Parent {
 public:
  explicit Parent(const DesignView& design)
      : sorted_(sort_runs(design, splitting_order(*design.levels))),
        all_(Set::range(0, design.runs)) {
    for (std::size_t j = 0; j < factors(); ++j) {
      first_levels_.push_back(level_runs_.size());
      level_runs_.resize(level_runs_.size() + points().levels[j]);
    }
    for (std::size_t p = 0; p < points().size(); ++p) {
      const Set own = Set::range(start(p), points().weights[p]);
      for (std::size_t j = 0; j < factors(); ++j) {
        Set& level = level_runs_[first_levels_[j] + points().point(p)[j]];
        level = level | own;
      }
      if (points().weights[p] > 1) repeats_.push_back(own);
    }
    for (std::size_t run = 0; run <= runs() && !repeats_.empty(); ++run) {
      before_.push_back(run == 0 ? Set()
                                 : before_.back() | Set::range(run - 1, 1));
    }
  }

  const Points& points() const { return sorted_.points; }
  std::size_t factors() const { return points().factors(); }
  std::size_t runs() const { return sorted_.runs.size(); }
  const Set& all() const { return all_; }

  // A point's first sorted run, and where a sorted run stands in the design.
  std::uint32_t start(std::size_t point) const { return sorted_.starts[point]; }
  std::uint32_t design_run(std::size_t run) const { return sorted_.runs[run]; }

  const Set* level_runs(std::size_t factor) const {
    return &level_runs_[first_levels_[factor]];
  }

  // How many of a point's runs the set takes.
  std::uint32_t taken(const Set& set, std::size_t point) const {
    std::uint32_t count = 0;
    for (std::size_t run = start(point); run < start(point + 1); ++run) {
      count += set.words[run / 64] >> run % 64 & 1;
    }
    return count;
  }

  // What is left of `rest` once `set`, which is within it, is taken.
  Set minus(const Set& rest, const Set& set) const {
    const Set unsorted = rest.without(set);
    Set left = unsorted;
    for (const Set& repeat : repeats_) {
      const Set& kept = before_[repeat.lowest() + (unsorted & repeat).count()];
      left = left.without(repeat) | (repeat & kept);
    }
    return left;
  }

  // A symmetry of the points, for the runs.
  Permutation on_runs(const Permutation& image) const {
    Permutation result;
    result.reserve(runs());
    for (const std::uint32_t point : image) {
      for (std::uint32_t run = start(point); run < start(point + 1); ++run) {
        result.push_back(run);
      }
    }
    return result;
  }

  Margins<Set> margins(std::size_t size, const Meter& meter) const {
    Margins<Set> result;
    if (size > factors()) return result;
    check_list_size(binomial(factors(), size) * static_cast<double>(runs()),
                    sizeof(Set), meter);
    std::vector<Set>& cells = result.cells;
    FactorSet set = first_set(size);
    do {
      const std::size_t first = cells.size();
      cells.push_back(all_);
      for (const std::uint32_t j : set) {
        const std::size_t count = cells.size() - first;
        for (std::size_t level = 1; level < points().levels[j]; ++level) {
          for (std::size_t i = first; i < first + count; ++i) {
            cells.push_back(cells[i] & level_runs(j)[level]);
          }
        }
        for (std::size_t i = first; i < first + count; ++i) {
          cells[i] = cells[i] & level_runs(j)[0];
        }
        result.factors.push_back(j);
      }
      result.margins.push_back(
          {first, cells.size() - first, cells[first].count()});
    } while (size > 0 && next_set(set, factors()));
    return result;
  }

 private:
  // Level sets are sought in halves of the runs, which an even number of levels
  // makes equal, and many levels make quick.
  static FactorSet splitting_order(const Levels& levels) {
    FactorSet order = first_set(levels.size());
    std::sort(order.begin(), order.end(),
              [&](std::uint32_t a, std::uint32_t b) {
                return std::make_tuple(levels[a] % 2, levels[b], a) <
                       std::make_tuple(levels[b] % 2, levels[a], b);
              });
    return order;
  }

  SortedRuns sorted_;
  Set all_;
  std::vector<std::size_t> first_levels_;
  std::vector<Set> level_runs_;
  // The runs of each repeated point, and all runs before each run.
  std::vector<Set> repeats_;
  std::vector<Set> before_;
};

}  // namespace aberration
