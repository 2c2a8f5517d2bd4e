// Designs in which each run has its mirror image, so that main effects are
// clear of all second-order terms. A new run shares its blocks with its image,
// and a run that is left over is a centre run. Qualitative factors of more than
// two levels have no mirror: each of their combinations gets the same runs.

#pragma once

#include "core/request/task.h"
#include "core/score/model_scale.h"

namespace aberration {

class Folding {
 public:
  // The request must outlast this.
  explicit Folding(const Request& request);

  // Whether the request has such designs, and their runs that are free.
  bool is_possible() const { return is_possible_; }
  std::size_t rows() const { return rows_.size(); }
  const FactorSet& factors() const { return factors_; }

  // The levels that a factor may take, and their values from -1 to 1.
  const Column& levels(std::uint32_t factor) const { return levels_[factor]; }
  double value(std::uint32_t factor, std::uint8_t level) const {
    return values_[factor][level];
  }

  // The runs of a row, with its images. All rows have as many.
  std::size_t runs_per_row() const { return 2 * rows_[0].size(); }

  // A design whose rows are still to be set.
  const Columns& frame() const { return frame_; }

  std::uint8_t get(const Columns& columns, std::size_t row,
                   std::uint32_t factor) const {
    return columns[factor][rows_[row][0].first];
  }
  void set(Columns& columns, std::size_t row, std::uint32_t factor,
           std::uint8_t level) const;

  bool allows(const Columns& columns, std::size_t row) const;

  // Whether a design is one of these, and has rows to change.
  bool holds(const Columns& columns) const;

 private:
  using Pairs = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

  void add_factor(std::uint32_t factor);
  bool mirror_kept_runs(std::size_t& next);
  bool add_rows(const RunList& runs);

  const Request& request_;
  FactorSet factors_;
  FactorSet crossed_;
  std::vector<Settings> values_;
  Columns images_;
  Columns levels_;
  std::vector<Pairs> rows_;
  Columns frame_;
  bool is_possible_ = false;
};

// Annealing among those designs, for the clarity and then the merit. It leaves
// in `columns` the best that it meets, and any other design as it is.
void improve_fold_over(const ModelScale& scale, Columns& columns, Task& task);

}  // namespace aberration
