#include "core/model/symmetric.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace aberration {
namespace {

constexpr double kLeastRelativePivot = 1e-10;

}  // namespace

void RowSum::add(const Entries& row, double weight) {
  for (const Entry& entry : row) {
    if (values_[entry.column] == 0) columns_.push_back(entry.column);
    values_[entry.column] += weight * entry.value;
  }
}

Entries RowSum::take() {
  std::sort(columns_.begin(), columns_.end());
  Entries sum;
  sum.reserve(columns_.size());
  for (const std::uint32_t column : columns_) {
    const double value = std::exchange(values_[column], 0);
    if (value != 0) sum.push_back({column, value});
  }
  columns_.clear();
  return sum;
}

void Symmetric::add_square(const Entries& x, double multiple) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    double* row = (*this)[x[i].column];
    const double weight = multiple * x[i].value;
    for (std::size_t j = i; j < x.size(); ++j) {
      row[x[j].column] += weight * x[j].value;
    }
  }
}

void Symmetric::multiply(const Entry* first, const Entry* end,
                         Vector& product) const {
  product.assign(pitch_, 0);
  for (; first != end; ++first) {
    add_multiple(product.data(), first->value, (*this)[first->column], 0,
                 pitch_);
  }
}

void Symmetric::add_to_row(std::size_t row, double weight, std::size_t source,
                           std::size_t first) {
  add_multiple((*this)[row], weight, (*this)[source], first / 4 * 4, pitch_);
}

Vector Symmetric::least_pivots() const {
  Vector least(size_);
  for (std::size_t k = 0; k < size_; ++k) {
    least[k] = kLeastRelativePivot * (*this)[k][k];
  }
  return least;
}

// Zeros are skipped, so that blocks cost little if they come first.
std::optional<double> Symmetric::eliminate(bool is_lenient, Work& work) {
  const Vector least = least_pivots();
  double log_determinant = 0;
  for (std::size_t k = 0; k < size_; ++k) {
    double* own = (*this)[k];
    if (!(own[k] > least[k])) {
      if (!is_lenient) return std::nullopt;
      own[k] = 0;
      continue;
    }
    log_determinant += std::log(own[k]);
    const double scale = -1 / own[k];
    std::uint64_t cost = 20 + size_ - k;
    for (std::size_t i = k + 1; i < size_; ++i) {
      if (own[i] == 0) continue;
      add_to_row(i, own[i] * scale, k, i);
      cost += 3 + (pitch_ - i) / 4;
    }
    work.spend(cost);
  }
  return log_determinant;
}

// By Gauss and Jordan, in place.
std::optional<double> Symmetric::invert(Work& work) {
  const Vector least = least_pivots();
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t j = 0; j < i; ++j) (*this)[i][j] = (*this)[j][i];
  }
  double log_determinant = 0;
  for (std::size_t k = 0; k < size_; ++k) {
    double* own = (*this)[k];
    const double pivot = own[k];
    if (!(pivot > least[k])) return std::nullopt;
    log_determinant += std::log(pivot);
    own[k] = 1;
    for (std::size_t j = 0; j < size_; ++j) own[j] /= pivot;
    std::uint64_t cost = 20 + 2 * size_;
    for (std::size_t i = 0; i < size_; ++i) {
      const double weight = (*this)[i][k];
      if (i == k || weight == 0) continue;
      (*this)[i][k] = 0;
      add_to_row(i, -weight, k, 0);
      cost += 3 + pitch_ / 4;
    }
    work.spend(cost);
  }
  // After small pivots, rounding errors can pass for one more. A column that
  // depends on the others still shows in its variance.
  for (std::size_t k = 0; k < size_; ++k) {
    if (!((*this)[k][k] * least[k] < 100)) return std::nullopt;
  }
  return log_determinant;
}

double Symmetric::trace_with(const Symmetric& weights) const {
  return std::inner_product(values_.begin(), values_.end(),
                            weights.values_.begin(), 0.0);
}

Symmetric Symmetric::around(const Symmetric& weights, Work& work) const {
  Symmetric result(size_);
  Vector half;
  for (std::size_t i = 0; i < size_; ++i) {
    half.assign(pitch_, 0);
    for (std::size_t k = 0; k < size_; ++k) {
      add_multiple(half.data(), (*this)[i][k], weights[k], 0, pitch_);
    }
    for (std::size_t k = 0; k < size_; ++k) {
      add_multiple(result[i], half[k], (*this)[k], 0, pitch_);
    }
    work.spend(size_ * (6 + pitch_ / 2));
  }
  return result;
}

}  // namespace aberration
