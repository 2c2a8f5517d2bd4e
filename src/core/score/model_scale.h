// Scores the designs for a model in a layout.

#pragma once

#include <vector>

#include "core/request/request.h"
#include "core/score/score.h"

namespace aberration {

// A criterion's value, and a bound for the designs that are as good in the
// earlier stages.
struct Rating {
  double value = 0;
  double bound = 1;
  bool is_proved = false;
};

class ModelScale {
 public:
  // The request must outlast this.
  ModelScale(const Request& request, Work& work);

  const Request& request() const { return request_; }
  const Grid& grid() const { return grid_; }
  const SecondOrder& second_order() const { return second_order_; }
  std::size_t stages() const { return stages_.size(); }
  const Information& stage(std::size_t index) const { return stages_[index]; }

  // No design that is as good in the earlier stages has a greater merit.
  double bound(std::size_t stage) const { return bounds_[stage]; }

  // Whether blocks can hide more or less of the same runs at the same merit.
  bool weighs_blocks() const;

  Score score(const Columns& columns, Work& work) const;
  void add_words(const Columns& columns, Score& score, Work& work) const;
  Rating rating(const Score& score) const;

 private:
  WordCounts words_within(const Groups& blocks, const Columns& columns,
                          Work& work) const;

  const Request& request_;
  Grid grid_;
  SecondOrder second_order_;
  std::vector<Information> stages_;
  Vector bounds_;
  // For the last stage, whatever the earlier ones are.
  double free_bound_ = 0;
};

}  // namespace aberration
