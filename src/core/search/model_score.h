// The comparison of designs for a model: by its D, stage by stage, then by the
// GWLP, then by the words that the blocks are confounded with.

#pragma once

#include <vector>

#include "core/model/criterion.h"
#include "core/pattern/gwlp.h"
#include "core/search/request.h"

namespace aberration {

struct ModelScore {
  Vector log_d;
  // Empty until a tie in D needs them.
  WordCounts words{};
  WordCounts block_words{};

  bool is_singular() const { return log_d.back() < kSingularLogD; }
};

// Each is negative if `a` is better, and positive if `b` is.
int compare_d(const Vector& a, const Vector& b);
int compare(const ModelScore& a, const ModelScore& b);

class ModelScale {
 public:
  // `goals` bound each stage's log D. The request must outlast this.
  ModelScale(const Request& request, Vector goals, Work& work);

  const Request& request() const { return request_; }
  const Grid& grid() const { return grid_; }
  std::size_t stages() const { return criteria_.size(); }
  const Criterion& criterion(std::size_t stage) const {
    return criteria_[stage];
  }
  const Vector& goals() const { return goals_; }

  // Whether blocks can hide more or less of the same runs at the same D.
  bool weighs_blocks() const;

  ModelScore score(const Columns& columns, Work& work) const;
  void add_words(const Columns& columns, ModelScore& score, Work& work) const;

 private:
  WordCounts words_within(const Groups& blocks, const Columns& columns,
                          Work& work) const;

  const Request& request_;
  Grid grid_;
  Vector goals_;
  std::vector<Criterion> criteria_;
};

}  // namespace aberration
