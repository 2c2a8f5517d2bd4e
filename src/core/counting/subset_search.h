// Exact cover with multiplicities: sets of points with given counts.

#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/base/context.h"

namespace aberration {

// Splits the points of a full factorial into cells, and says how many points of
// each cell a design must have.
struct Partition {
  std::vector<std::uint32_t> cell_of;
  std::vector<std::int32_t> wanted;
};

// All partitions' cells, numbered in a row, and their links to the points.
struct CellSystem {
  explicit CellSystem(const std::vector<Partition>& partitions);

  std::size_t points;
  std::size_t cells_per_point;
  std::vector<std::uint32_t> cells_of_points;
  std::vector<std::int32_t> wanted;
  // Cell c holds members[first_member[c], first_member[c + 1]).
  std::vector<std::size_t> first_member;
  std::vector<std::uint32_t> members;
};

// A depth-first search for the sets of points that fill every cell exactly.
// Whenever a cell is full, or needs all its open points, those are decided too.
class SubsetSearch {
 public:
  struct Hooks {
    // Called for each solution; false ends the search.
    std::function<bool(const std::vector<std::uint32_t>& points)> found;
    // Called now and then with the share of the tree that is done; false ends
    // the search.
    std::function<bool(double share)> proceed;
    // If set, says whether to enter each branch at a fixed depth, in turn.
    std::function<bool()> claims_branch;
  };

  // Seeds other than 0 shuffle the order in which points are tried.
  SubsetSearch(const CellSystem& system, std::uint32_t seed, Context& context);

  // Restricts the search to sets with this point.
  void require(std::uint32_t point);

  // True if the whole tree was searched.
  bool run(const Hooks& hooks);

 private:
  enum class State : std::uint8_t { kOpen, kIn, kOut };

  struct Slack {
    // How many more points the cell takes, and how many more it leaves out.
    std::int32_t in;
    std::int32_t out;
  };

  struct Decision {
    std::size_t trail_size;
    std::uint32_t point;
    bool is_second_branch;
  };

  void decide(std::uint32_t point, State state);
  bool propagate();
  bool pick_point(std::uint32_t& point);
  bool backtrack();
  double share_done() const;

  const CellSystem& system_;
  Context& context_;
  std::uint64_t random_;
  std::vector<State> states_;
  std::vector<Slack> slack_;
  std::vector<std::uint32_t> trail_;
  std::vector<std::uint32_t> chosen_;
  std::vector<std::uint32_t> tight_cells_;
  std::vector<Decision> decisions_;
  bool failed_ = false;
};

}  // namespace aberration
