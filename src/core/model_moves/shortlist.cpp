#include "core/model_moves/shortlist.h"

#include <algorithm>
#include <array>
#include <functional>

namespace aberration {
namespace {

// The points that are priced side by side, in pairs.
constexpr std::size_t kPairsAtOnce = 4;
using Strip = std::array<Twin, kPairsAtOnce>;

// The lower triangle of the form in the model's columns and a last one of 1,
// with all but the diagonal doubled.
Vector packed_form(const Information& information, const Symmetric& matrix) {
  const std::size_t first = information.first_column();
  const Entries& mean = information.mean_layout_row();
  Vector image;
  matrix.multiply(mean, image);
  Vector form;
  for (std::size_t i = first; i <= information.size(); ++i) {
    const bool is_last = i == information.size();
    const double* row = is_last ? image.data() : matrix[i];
    for (std::size_t j = first; j < i; ++j) form.push_back(2 * row[j]);
    form.push_back(is_last ? dot(mean, image.data()) : row[i]);
  }
  return form;
}

Strip quadratic(const double* form, const std::vector<Strip>& x) {
  Strip total{};
  for (std::size_t i = 0; i < x.size(); ++i) {
    Twin a{};
    Twin b{};
    Twin c{};
    Twin d{};
    for (std::size_t j = 0; j <= i; ++j, ++form) {
      a += *form * x[j][0];
      b += *form * x[j][1];
      c += *form * x[j][2];
      d += *form * x[j][3];
    }
    total = {total[0] + a * x[i][0], total[1] + b * x[i][1],
             total[2] + c * x[i][2], total[3] + d * x[i][3]};
  }
  return total;
}

}  // namespace

Vector gains_of_adding(const Information& information, const Inverse& inverse,
                       const RunList& points, Work& work) {
  const PointList& list = *information.model().points();
  const std::size_t columns = information.model().columns();
  const Vector plain = packed_form(information, inverse.matrix);
  const Vector weighted = inverse.is_weighted()
                              ? packed_form(information, inverse.weighted)
                              : Vector();
  std::vector<Strip> x(columns + 1);
  x.back().fill(Twin{1, 1});
  Vector gains;
  gains.reserve(points.size() + 2 * kPairsAtOnce);
  std::array<std::uint32_t, 2 * kPairsAtOnce> own{};
  while (gains.size() < points.size()) {
    for (std::size_t i = 0; i < own.size(); ++i)
      own[i] = points[std::min(gains.size() + i, points.size() - 1)];
    for (std::size_t j = 0; j < columns; ++j) {
      const double* values = list.matrix + j * list.size();
      for (std::size_t i = 0; i < kPairsAtOnce; ++i)
        x[j][i] = Twin{values[own[2 * i]], values[own[2 * i + 1]]};
    }
    const Strip variances = quadratic(plain.data(), x);
    const Strip falls =
        weighted.empty() ? Strip{} : quadratic(weighted.data(), x);
    for (std::size_t i = 0; i < kPairsAtOnce; ++i) {
      const Twin gain =
          weighted.empty() ? variances[i] : falls[i] / (1 + variances[i]);
      gains.insert(gains.end(), {gain[0], gain[1]});
    }
    work.spend(100 + 10 * columns + 3 * (plain.size() + weighted.size()) / 2);
  }
  gains.resize(points.size());
  return gains;
}

double loss_of_dropping(const Inverse& inverse, const Entries& row) {
  const double variance = inverse.matrix.form(row, row);
  return inverse.is_weighted()
             ? inverse.weighted.form(row, row) / std::max(1 - variance, 1e-9)
             : variance;
}

// Among equal values the first stay, so that no library's order decides.
void keep_greatest(RunList& items, const Vector& values, std::size_t count) {
  if (items.size() <= count) return;
  Vector sorted = values;
  const auto last = sorted.begin() + static_cast<std::ptrdiff_t>(count) - 1;
  std::nth_element(sorted.begin(), last, sorted.end(), std::greater<>());
  auto equals = std::count(sorted.begin(), last + 1, *last);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (values[i] > *last || (values[i] == *last && equals-- > 0))
      items[kept++] = items[i];
  }
  items.resize(kept);
}

}  // namespace aberration
