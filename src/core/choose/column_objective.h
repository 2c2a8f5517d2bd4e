// What best_columns() minimises over sets of an array's columns.

#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/base/fraction.h"

namespace aberration {

enum class Criterion { kGma, kResolution };

// Compared lexicographically: the word counts n^2 A_1, n^2 A_2, ... For the
// resolution, two entries go first: how far the resolution is below the highest
// possible, and the worst set's relative words there, scaled to an integer.
using ColumnScore = std::vector<BigInt>;

// A value for each set of `order` columns. The value of a choice of columns is
// the sum, or the maximum, over the sets in it.
struct Layer {
  std::size_t order;
  bool is_maximum;
  // In colexicographic order: the set x_0 < x_1 < ... is at the sum of the
  // binomials (x_i, i + 1). Sets that differ only in x_0 are neighbours.
  std::vector<std::int64_t> values;

  std::int64_t combine(std::int64_t a, std::int64_t b) const {
    return is_maximum ? std::max(a, b) : a + b;
  }
};

class ColumnObjective {
 public:
  // Tabulates the first aliased orders, as far as memory and time allow.
  ColumnObjective(const Design& array, Criterion criterion, std::size_t chosen,
                  std::size_t max_order, double choices,
                  const Deadline& deadline, Context& context);

  const std::vector<Layer>& layers() const { return layers_; }

  ColumnScore score(const FactorSet& columns, Context& context) const;

  // Compares with `score` the least score that a choice can have, if its value
  // in layer i is at least bound(i). Bounds are asked for only when needed.
  template <typename Bound>
  int compare_bound(const Bound& bound, const ColumnScore& score) const;

  // Calls visit(index) for each set of `size` of the first `count` of the
  // descending `columns`, with its part of the index of a set that has `below`
  // more columns under it.
  template <typename Visit>
  void for_each_subset(const std::uint32_t* columns, std::size_t count,
                       std::size_t size, std::size_t below, std::size_t index,
                       const Visit& visit) const {
    if (size == 0) {
      visit(index);
      return;
    }
    for (std::size_t i = size - 1; i < count; ++i) {
      for_each_subset(columns, i, size - 1, below + 1,
                      index + index_part(columns[i], below), visit);
    }
  }

  // What `column` adds to the index of a set that has `below` columns under it.
  std::size_t index_part(std::uint32_t column, std::size_t below) const {
    return binomials_[below * array_.factors() + column];
  }

 private:
  bool add_layers(std::size_t order, const Deadline& deadline,
                  Context& context);

  const Design& array_;
  Criterion criterion_;
  std::size_t chosen_;
  std::size_t max_order_;
  // A multiple of each number of levels less one.
  BigInt relative_scale_ = 1;
  std::vector<std::size_t> binomials_;
  std::vector<Layer> layers_;
};

template <typename Bound>
int ColumnObjective::compare_bound(const Bound& bound,
                                   const ColumnScore& score) const {
  const std::size_t first_word = score.size() - max_order_;
  if (criterion_ == Criterion::kResolution) {
    const auto resolution = chosen_ + 1 - score[0].to<std::size_t>();
    BigInt worst = 0;
    for (std::size_t i = 0; i < layers_.size(); ++i) {
      if (!layers_[i].is_maximum) continue;
      if (layers_[i].order < resolution && bound(i) > 0) return 1;
      if (layers_[i].order == resolution) worst = bound(i);
    }
    if (worst != score[1]) return worst.compare(score[1]);
  }
  std::size_t layer = 0;
  for (std::size_t order = 1; order <= max_order_; ++order) {
    while (layer < layers_.size() &&
           (layers_[layer].is_maximum || layers_[layer].order < order)) {
      ++layer;
    }
    const bool is_known =
        layer < layers_.size() && layers_[layer].order == order;
    const int sign = score[first_word + order - 1].compare(
        is_known ? bound(layer) : std::int64_t{0});
    if (sign != 0) return sign > 0 ? -1 : 1;
  }
  return 0;
}

}  // namespace aberration
