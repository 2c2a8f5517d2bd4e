#include "core/model/criterion.h"

#include <cmath>
#include <utility>

namespace aberration {
namespace {

// Per run: far below any eigenvalue that matters, far above the least pivot.
constexpr double kRidge = 1e-7;

}  // namespace

Criterion::Criterion(const Model& model, const Layout& layout,
                     std::size_t stage, std::size_t runs, Work& work)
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
  absorbed_ = is_random ? 0 : first_column_;
  if (absorbed_ == 0) add_blocks(Groups(runs), 1);
  parameters_ = static_cast<double>(model.columns() + (absorbed_ == 0 ? 1 : 0));
  log_scale_ = model.log_scale() - of_blocks -
               parameters_ * std::log(static_cast<double>(runs));
}

void Criterion::add_blocks(const Groups& blocks, double value) {
  for (std::size_t run = 0; run < blocks.size(); ++run) {
    layout_rows_[run].push_back({first_column_ + blocks[run], value});
  }
  first_column_ += static_cast<std::uint32_t>(group_count(blocks));
}

Symmetric Criterion::normal_matrix(const Columns& columns, Work& work) const {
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

Symmetric Criterion::with_ridge(Symmetric matrix) const {
  for (std::size_t k = first_column_; k < size(); ++k) {
    matrix[k][k] += kRidge * static_cast<double>(layout_rows_.size());
  }
  return matrix;
}

double Criterion::log_d(const Columns& columns, Work& work) const {
  Symmetric matrix = normal_matrix(columns, work);
  if (const std::optional<double> found =
          Symmetric(matrix).eliminate(false, work)) {
    return (*found + log_scale_) / parameters_;
  }
  const double ridged = *with_ridge(std::move(matrix)).eliminate(true, work);
  return 2 * kSingularLogD + (ridged + log_scale_) / parameters_;
}

Inverse Criterion::inverse(const Columns& columns, Work& work) const {
  Symmetric matrix = normal_matrix(columns, work);
  Symmetric inverse = matrix;
  std::optional<double> found = inverse.invert(work);
  if (found) return {std::move(inverse), false, *found};
  inverse = with_ridge(std::move(matrix));
  found = inverse.invert(work);
  return {std::move(inverse), true, found.value_or(0)};
}

}  // namespace aberration
