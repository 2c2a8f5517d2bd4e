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

constexpr double kLeastRemainder = 1e-10;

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
  if (stage >= layout.stages() && !layout.covariates.empty()) {
    add_blocks(Groups(runs), 1);
    for (const Vector& values : layout.covariates) add_covariate(values);
  }
  const bool absorbs_mean =
      model.has_intercept() && first_column_ > random_blocks_;
  if (!model.has_intercept()) centre_from(random_blocks_);
  const double of_blocks = drop_redundant_columns(work);
  const bool counts_mean = model.has_intercept() && !absorbs_mean;
  if (counts_mean) add_blocks(Groups(runs), 1);
  parameters_ = static_cast<double>(model.columns() +
                                    std::max<std::size_t>(model.entries(), 1) -
                                    (counts_mean ? 0 : 1));
  log_scale_ = model.log_scale() - of_blocks -
               parameters_ * std::log(static_cast<double>(runs));
  RowSum sum(first_column_);
  for (const Entries& row : layout_rows_)
    sum.add(row, 1 / static_cast<double>(runs));
  for (const Entry& entry : sum.take()) {
    if (entry.column >= random_blocks_) mean_row_.push_back(entry);
  }
  if (weights.size() > 0) place_weights(weights, absorbs_mean, work);
}

void Information::add_covariate(const Vector& values) {
  for (std::size_t run = 0; run < values.size(); ++run) {
    if (values[run] != 0)
      layout_rows_[run].push_back({first_column_, values[run]});
  }
  ++first_column_;
}

void Information::centre_from(std::uint32_t first) {
  RowSum sum(first_column_);
  for (const Entries& row : layout_rows_) sum.add(row, 1);
  Entries means;
  for (const auto [column, total] : sum.take()) {
    if (column >= first)
      means.push_back(
          {column, total / static_cast<double>(layout_rows_.size())});
  }
  for (Entries& row : layout_rows_) {
    sum.add(row, 1);
    sum.add(means, -1);
    row = sum.take();
  }
}

// Returns the logarithm of the determinant of the others.
double Information::drop_redundant_columns(Work& work) {
  Symmetric products(first_column_);
  for (const Entries& row : layout_rows_) products.add_square(row);
  for (std::size_t k = 0; k < random_blocks_; ++k) products[k][k] += 1;
  const double log_determinant = *products.eliminate(true, work);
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
  return log_determinant;
}

void Information::place_weights(const Symmetric& weights, bool absorbs_mean,
                                Work& work) {
  const auto runs = static_cast<double>(layout_rows_.size());
  // Each column of N as a multiple of the intercept or of one of the model's.
  Entries parts(first_column_, {0, 0});
  for (const Entry& entry : mean_row_) parts[entry.column].value = entry.value;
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
  if (!model_->has_intercept()) pivots[0][0] = 0;
  double log_determinant = *pivots.eliminate(true, work);
  // A flat region leaves no bound of that kind.
  for (std::size_t k = 1; k < pivots.size(); ++k) {
    if (pivots[k][k] == 0) log_determinant = -HUGE_VAL;
  }
  if (absorbs_mean && weights[0][0] > 0) {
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

Information::Normal Information::normal_matrix(const Columns& columns,
                                               Work& work) const {
  Normal normal = {Symmetric(size())};
  Symmetric& matrix = normal.matrix;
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
  if (model_->entries() > 0) absorb_entries(columns, normal, work);
  return normal;
}

// The first entry has no column, and each has a run.
void Information::absorb_entries(const Columns& columns, Normal& normal,
                                 Work& work) const {
  Symmetric& matrix = normal.matrix;
  Vector before(size());
  for (std::size_t k = 0; k < size(); ++k) before[k] = matrix[k][k];
  const RunList points = points_of(columns);
  Groups entries;
  for (const std::uint32_t point : points)
    entries.push_back(model_->points()->entries[point]);
  const std::vector<RunList> runs = members_of(entries);
  RowSum sum(size());
  for (std::size_t entry = 1; entry < runs.size(); ++entry) {
    for (const std::uint32_t run : runs[entry]) {
      Entries row = layout_rows_[run];
      model_->add_point(points[run], first_column_, row);
      sum.add(row, 1);
    }
    const Entries total = sum.take();
    const auto count = static_cast<double>(runs[entry].size());
    matrix.add_square(total, -1 / count);
    normal.absorbed += std::log(count);
    work.spend(100 * runs[entry].size() + total.size() * total.size());
  }
  // Rounding errors must not pass for what remains of a column.
  for (std::size_t k = 0; k < size(); ++k) {
    if (matrix[k][k] < kLeastRemainder * before[k]) matrix[k][k] = 0;
  }
}

Symmetric Information::with_ridge(Symmetric matrix) const {
  const double ridge = kRidge * static_cast<double>(layout_rows_.size());
  for (std::size_t k = 0; k < size(); ++k) {
    if (k >= first_column_) {
      matrix[k][k] += ridge * model_->peak(k - first_column_);
    } else if (model_->entries() > 0) {
      matrix[k][k] += ridge;
    }
  }
  return matrix;
}

double Information::merit(const Columns& columns, Work& work) const {
  auto [matrix, absorbed] = normal_matrix(columns, work);
  const double log_scale = log_scale_ + absorbed;
  Symmetric own = matrix;
  if (weights_.size() > 0) {
    if (own.invert(work)) return -std::log(own.trace_with(weights_));
  } else if (const std::optional<double> found = own.eliminate(false, work)) {
    bool is_sure = true;
    for (std::size_t k = 0; k < size(); ++k)
      is_sure = is_sure && own[k][k] > kDoubtfulPivot * matrix[k][k];
    if (is_sure || Symmetric(matrix).invert(work))
      return (*found + log_scale) / parameters_;
  }
  const double ridged = *with_ridge(std::move(matrix)).eliminate(true, work);
  return 2 * kSingularMerit + (ridged + log_scale) / parameters_;
}

Inverse Information::inverse(const Columns& columns, Work& work) const {
  auto [matrix, absorbed] = normal_matrix(columns, work);
  Inverse inverse = {matrix};
  if (const std::optional<double> found = inverse.matrix.invert(work)) {
    inverse.level = *found;
  } else {
    inverse = {with_ridge(std::move(matrix)), true};
    inverse.level = inverse.matrix.invert(work).value_or(0);
  }
  inverse.level += absorbed;
  if (inverse.has_ridge || weights_.size() == 0) return inverse;
  inverse.weighted = inverse.matrix.around(weights_, work);
  inverse.trace = inverse.matrix.trace_with(weights_);
  inverse.level = -std::log(inverse.trace);
  return inverse;
}

}  // namespace aberration
