// The information on a model in a layout, and its merit by a criterion: the
// logarithm of D, or of one over a trace.
//
// Blocks are further columns Z of the model matrix X. With N = [Z X]'[Z X], the
// determinant of X'(I - P_Z)X is det(N) / det(Z'Z). Random blocks are scaled by
// the root of their variance ratio and add 1 to the diagonal, which gives that
// of X'V^-1 X. So all layouts have sparse rows, and the same updates.
//
// Covariates are further columns of Z. Beside a model without an intercept, the
// fixed part of Z is centred. The columns of a factor's entries are orthogonal,
// so they are absorbed, and N has only what remains of the others.

#pragma once

#include "core/model/inverse.h"
#include "core/model/layout.h"

namespace aberration {

// Merits that are this close are equal.
constexpr double kEqualMerit = 1e-9;

// Singular designs have a merit below this: the more, the lower their rank.
constexpr double kSingularMerit = -1000;

class Information {
 public:
  // Given the blockings before that stage. The `weights` are a
  // ModelCriterion's, or empty for D. The model must outlast this.
  Information(const Model& model, const Layout& layout, std::size_t stage,
              std::size_t runs, const Symmetric& weights, Work& work);

  const Model& model() const { return *model_; }

  // The columns of N: those of the layout and the mean, then the model's.
  std::size_t size() const { return first_column_ + model_->columns(); }
  std::uint32_t first_column() const { return first_column_; }
  const Entries& layout_row(std::size_t run) const { return layout_rows_[run]; }

  // Where a prediction is made: with fixed blocks by their sizes.
  const Entries& mean_layout_row() const { return mean_row_; }

  double merit(const Columns& columns, Work& work) const;
  Inverse inverse(const Columns& columns, Work& work) const;

  // The level of an Inverse at that merit.
  double level_of(double merit) const {
    return weights_.size() > 0 ? merit : merit * parameters_ - log_scale_;
  }

  // No design with at most that log D has a greater merit.
  double merit_bound(double log_d) const;

 private:
  void add_blocks(const Groups& blocks, double value);
  void add_covariate(const Vector& values);
  void centre_from(std::uint32_t first);
  double drop_redundant_columns(Work& work);
  void place_weights(const Symmetric& weights, bool absorbs_mean, Work& work);

  struct Normal {
    Symmetric matrix;
    // The logarithm of the entries' determinant.
    double absorbed = 0;
  };
  Normal normal_matrix(const Columns& columns, Work& work) const;
  void absorb_entries(const Columns& columns, Normal& normal, Work& work) const;
  Symmetric with_ridge(Symmetric matrix) const;

  const Model* model_;
  std::vector<Entries> layout_rows_;
  Entries mean_row_;
  std::uint32_t first_column_ = 0;
  std::size_t random_blocks_ = 0;
  double parameters_ = 0;
  double log_scale_ = 0;
  // For the columns of N.
  Symmetric weights_;
  // The trace is at least the first, plus the second over D.
  double least_trace_ = 0;
  double trace_at_full_d_ = 0;
};

}  // namespace aberration
