#include "core/model/information.h"

#include <cmath>
#include <utility>

namespace aberration {
namespace {

// Per run: far below any eigenvalue that matters, far above the least pivot.
constexpr double kRidge = 1e-7;

// A pivot below this share of its diagonal calls for the inverse's test of
// rank.
constexpr double kDoubtfulPivot = 1e-3;

}  // namespace

Information::Information(const Model& model, const Layout& layout,
                         std::size_t stage, std::size_t runs,
                         const Symmetric& weights, Work& work)
    : model_(&model), layout_rows_(runs) {
  const bool is_random = layout.variance_ratio.has_value();
  // The finest blocks come first, since they make the others redundant.
  for (std::size_t i = layout.blockings.size(); i-- > 0;) {
    if (layout.blockings[i].stage >= stage) continue;
    add_blocks(layout.blockings[i].blocks,
               std::sqrt(layout.variance_ratio.value_or(1)));
  }
  if (is_random) random_blocks_ = first_column_;
  Symmetric products(first_column_);
  for (const Entries& row : layout_rows_) products.add_square(row);
  for (std::size_t k = 0; k < random_blocks_; ++k) products[k][k] += 1;
  const double of_blocks = *products.eliminate(true, work);

  std::vector<std::uint32_t> places(first_column_);
  first_column_ = 0;
  for (std::size_t k = 0; k < places.size(); ++k) {
    places[k] = products[k][k] > 0 ? first_column_++ : UINT32_MAX;
  }
  for (Entries& row : layout_rows_) {
    for (const Entry& entry : std::exchange(row, {})) {
      const std::uint32_t place = places[entry.column];
      if (place != UINT32_MAX) row.push_back({place, entry.value});
    }
  }
  const bool has_fixed_blocks = !is_random && first_column_ > 0;
  if (!has_fixed_blocks) add_blocks(Groups(runs), 1);
  parameters_ =
      static_cast<double>(model.columns() + (has_fixed_blocks ? 0 : 1));
  log_scale_ = model.log_scale() - of_blocks -
               parameters_ * std::log(static_cast<double>(runs));
  if (weights.size() > 0) place_weights(weights, has_fixed_blocks, work);
}

void Information::place_weights(const Symmetric& weights, bool has_fixed_blocks,
                                Work& work) {
  const auto runs = static_cast<double>(layout_rows_.size());
  // Each column of N as a multiple of the intercept or of one of the model's.
  Entries parts(first_column_, {0, 0});
  for (const Entries& row : layout_rows_) {
    for (const Entry& entry : row) {
      if (entry.column >= random_blocks_) parts[entry.column].value += 1 / runs;
    }
  }
  for (std::uint32_t j = 1; j < weights.size(); ++j) parts.push_back({j, 1});
  weights_ = Symmetric(size());
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t j = 0; j < size(); ++j) {
      weights_[i][j] = parts[i].value * parts[j].value *
                       weights[parts[i].column][parts[j].column];
    }
  }
  // The mean of the eigenvalues of M^-1 W is at least their geometric mean.
  // Beside fixed blocks, that holds apart from the mean of all runs.
  Symmetric pivots = weights;
  double log_determinant = *pivots.eliminate(true, work);
  // A flat region leaves no bound of that kind.
  for (std::size_t k = 1; k < pivots.size(); ++k) {
    if (pivots[k][k] == 0) log_determinant = -HUGE_VAL;
  }
  if (has_fixed_blocks && weights[0][0] > 0) {
    log_determinant -= std::log(weights[0][0]);
    least_trace_ = weights[0][0] / runs;
  }
  trace_at_full_d_ =
      parameters_ / runs *
      std::exp((log_determinant + model_->log_scale()) / parameters_);
}

double Information::merit_bound(double log_d) const {
  if (weights_.size() == 0 || log_d <= kSingularMerit) return log_d;
  return -std::log(least_trace_ + trace_at_full_d_ / std::exp(log_d));
}

void Information::add_blocks(const Groups& blocks, double value) {
  for (std::size_t run = 0; run < blocks.size(); ++run) {
    layout_rows_[run].push_back({first_column_ + blocks[run], value});
  }
  first_column_ += static_cast<std::uint32_t>(group_count(blocks));
}

Symmetric Information::normal_matrix(const Columns& columns, Work& work) const {
  Symmetric matrix(size());
  work.spend(200 + size() * size() / 4);
  Column levels;
  Entries row;
  for (std::size_t run = 0; run < layout_rows_.size(); ++run) {
    read_run(columns, run, levels);
    row = layout_rows_[run];
    model_->add_row(levels, first_column_, row);
    matrix.add_square(row);
    work.spend(20 + model_->row_cost() / 2 + row.size() * row.size() / 3);
  }
  for (std::size_t k = 0; k < random_blocks_; ++k) matrix[k][k] += 1;
  return matrix;
}

Symmetric Information::with_ridge(Symmetric matrix) const {
  for (std::size_t k = first_column_; k < size(); ++k) {
    matrix[k][k] += kRidge * static_cast<double>(layout_rows_.size());
  }
  return matrix;
}

double Information::merit(const Columns& columns, Work& work) const {
  Symmetric matrix = normal_matrix(columns, work);
  Symmetric own = matrix;
  if (weights_.size() > 0) {
    if (own.invert(work)) return -std::log(own.trace_with(weights_));
  } else if (const std::optional<double> found = own.eliminate(false, work)) {
    bool is_sure = true;
    for (std::size_t k = 0; k < size(); ++k)
      is_sure = is_sure && own[k][k] > kDoubtfulPivot * matrix[k][k];
    if (is_sure || Symmetric(matrix).invert(work))
      return (*found + log_scale_) / parameters_;
  }
  const double ridged = *with_ridge(std::move(matrix)).eliminate(true, work);
  return 2 * kSingularMerit + (ridged + log_scale_) / parameters_;
}

Inverse Information::inverse(const Columns& columns, Work& work) const {
  Symmetric matrix = normal_matrix(columns, work);
  Inverse inverse = {matrix};
  if (const std::optional<double> found = inverse.matrix.invert(work)) {
    inverse.level = *found;
  } else {
    inverse = {with_ridge(std::move(matrix)), true};
    inverse.level = inverse.matrix.invert(work).value_or(0);
  }
  if (inverse.has_ridge || weights_.size() == 0) return inverse;
  inverse.weighted = inverse.matrix.around(weights_, work);
  inverse.trace = inverse.matrix.trace_with(weights_);
  inverse.level = -std::log(inverse.trace);
  return inverse;
}

}  // namespace aberration
