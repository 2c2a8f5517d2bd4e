// The D of a model in a layout.
//
// Blocks are further columns Z of the model matrix X. With N = [Z X]'[Z X], the
// determinant of X'(I - P_Z)X is det(N) / det(Z'Z). Random blocks are scaled by
// the root of their variance ratio and add 1 to the diagonal, which gives that
// of X'V^-1 X. So all layouts have sparse rows, and the same updates.

#pragma once

#include "core/model/layout.h"
#include "core/model/symmetric.h"

namespace aberration {

// Logarithms of D that are this close are equal.
constexpr double kEqualLogD = 1e-9;

// Singular designs have a log D below this: the more, the lower their rank.
constexpr double kSingularLogD = -1000;

struct Inverse {
  Symmetric matrix;
  // Whether N is singular, so that a small ridge was added to it.
  bool has_ridge;
  double log_determinant;
};

class Criterion {
 public:
  // Given the blockings before that stage. The model must outlast this.
  Criterion(const Model& model, const Layout& layout, std::size_t stage,
            std::size_t runs, Work& work);

  const Model& model() const { return *model_; }

  // The columns of N: those of the layout and the mean, then the model's.
  std::size_t size() const { return first_column_ + model_->columns(); }
  std::uint32_t first_column() const { return first_column_; }
  const Entries& layout_row(std::size_t run) const { return layout_rows_[run]; }

  // The degrees of freedom of fixed blocks, the mean's included.
  std::size_t absorbed() const { return absorbed_; }

  double log_d(const Columns& columns, Work& work) const;
  Inverse inverse(const Columns& columns, Work& work) const;

  // The logarithm of det(N) at that of D.
  double log_determinant(double log_d) const {
    return log_d * parameters_ - log_scale_;
  }

 private:
  void add_blocks(const Groups& blocks, double value);
  Symmetric normal_matrix(const Columns& columns, Work& work) const;
  Symmetric with_ridge(Symmetric matrix) const;

  const Model* model_;
  std::vector<Entries> layout_rows_;
  std::uint32_t first_column_ = 0;
  std::size_t random_blocks_ = 0;
  std::size_t absorbed_ = 0;
  double parameters_ = 0;
  double log_scale_ = 0;
};

}  // namespace aberration
