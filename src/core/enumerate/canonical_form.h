// A labelling that is the same for isomorphic designs, and the symmetries that
// the search for it finds.

#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "core/enumerate/refinement.h"

namespace aberration {

// The classes of 0..size-1 that have been joined, each known by its least.
class Orbits {
 public:
  void reset(std::size_t size);
  std::size_t size() const { return parents_.size(); }
  std::uint32_t least(std::uint32_t member);
  void join(std::uint32_t a, std::uint32_t b);

 private:
  std::vector<std::uint32_t> parents_;
};

struct Labelling {
  // The design so labelled: equal exactly for isomorphic designs.
  std::vector<std::uint8_t> key;
  // The point and the factor in each place.
  Permutation points;
  Permutation factors;
};

// Permutations of the points that some relabelling of factors and levels
// undoes.
struct Symmetries {
  std::vector<Permutation> generators;
  // Of the group that they generate; may be rounded.
  double order = 1;
};

// Keeps its buffers from one design to the next.
class Canonizer {
 public:
  // The first, cheap step. The points must outlast search(). `seeds` are
  // colours that isomorphisms keep, one per factor, or none; they affect the
  // labelling. Returns finer colours.
  const Colours& start(const Points& points, const Colours& seeds,
                       const Meter& meter);

  const Labelling& search(const Meter& meter);

  // After search().
  const Symmetries& symmetries() const { return symmetries_; }
  bool are_equivalent(std::uint32_t factor, std::uint32_t other) {
    return factor_orbits_.least(factor) == factor_orbits_.least(other);
  }

 private:
  struct Node {
    Colours colours;
    Orbits orbits;
    std::size_t generators_seen = 0;
  };
  struct Leaf {
    Labelling labelling;
    std::vector<std::uint32_t> path;
    Colours summaries;
  };

  // These return the depth at which the search goes on.
  std::size_t explore(const Meter& meter);
  std::size_t reach_leaf(const Meter& meter);
  std::size_t add_symmetry(const Leaf& other);

  bool is_hopeless() const;
  bool is_redundant(std::uint32_t point, Node& node);
  void label(const Colours& colours);

  const Points* points_ = nullptr;
  Refinement refinement_;
  // One per depth; growing a deque moves none.
  std::deque<Node> nodes_;
  Leaf current_;
  Leaf first_;
  Leaf best_;
  bool has_leaf_ = false;
  std::vector<std::uint8_t> columns_;
  Symmetries symmetries_;
  Orbits factor_orbits_;
};

}  // namespace aberration
