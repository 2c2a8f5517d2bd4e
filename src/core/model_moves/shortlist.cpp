// Trading a run's row u for y multiplies the determinant by
// (1 + y'Ay)(1 - u'Au) + (y'Au)^2. The candidates are priced in strips, which
// stay in the cache for all runs.

#include "core/model_moves/shortlist.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace aberration {
namespace {

constexpr std::size_t kPairsPerStrip = 4;
using Strip = std::array<Twin, kPairsPerStrip>;

// The items with the greatest values. Among equal ones, the first stay.
class Greatest {
 public:
  explicit Greatest(std::size_t count) : count_(count) {}

  double least() const { return least_; }

  void offer(double value, std::uint32_t item) {
    if (!(value > least_)) return;
    heap_.emplace_back(-value, item);
    std::push_heap(heap_.begin(), heap_.end());
    if (heap_.size() > count_) {
      std::pop_heap(heap_.begin(), heap_.end());
      heap_.pop_back();
    }
    if (heap_.size() == count_) least_ = -heap_.front().first;
  }

  void add_to(RunList& items) const {
    for (const auto& [value, item] : heap_) items.push_back(item);
  }

 private:
  std::size_t count_;
  double least_ = -HUGE_VAL;
  std::vector<std::pair<double, std::uint32_t>> heap_;
};

Strip weighted_sum(const double* weights, const Strip* x, std::size_t count) {
  Strip sum{};
  for (std::size_t j = 0; j < count; ++j) {
    sum = {sum[0] + weights[j] * x[j][0], sum[1] + weights[j] * x[j][1],
           sum[2] + weights[j] * x[j][2], sum[3] + weights[j] * x[j][3]};
  }
  return sum;
}

// The forms of A or B for rows y = z + x, with x from a strip and z a cell's.
class StripForms {
 public:
  // A row u with its cell's z: Au and Az, and their forms.
  struct Probe {
    Vector of_row;
    Vector of_cell;
    double uu;
    double uz;
    double zz;
  };

  StripForms(const Symmetric& matrix, std::size_t first)
      : matrix_(matrix), first_(first) {}

  Probe probe(const Entries& row, const Entries& cell) const {
    Probe own{};
    matrix_.multiply(row, own.of_row);
    matrix_.multiply(cell, own.of_cell);
    own.uu = dot(row, own.of_row.data());
    own.uz = dot(cell, own.of_row.data());
    own.zz = dot(cell, own.of_cell.data());
    return own;
  }

  void read(const std::vector<Strip>& x) {
    x_ = &x;
    of_points_ = {};
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double* row = matrix_[first_ + i] + first_;
      const Strip sum = weighted_sum(row, x.data(), i);
      for (std::size_t k = 0; k < kPairsPerStrip; ++k)
        of_points_[k] += x[i][k] * (2 * sum[k] + row[i] * x[i][k]);
    }
  }

  Strip yy(const Probe& probe) const {
    Strip sum = with(probe.of_cell);
    for (std::size_t k = 0; k < kPairsPerStrip; ++k)
      sum[k] = of_points_[k] + 2 * sum[k] + probe.zz;
    return sum;
  }

  Strip yu(const Probe& probe) const {
    Strip sum = with(probe.of_row);
    for (Twin& own : sum) own += probe.uz;
    return sum;
  }

 private:
  Strip with(const Vector& image) const {
    return weighted_sum(image.data() + first_, x_->data(), x_->size());
  }

  const Symmetric& matrix_;
  std::size_t first_;
  const std::vector<Strip>* x_ = nullptr;
  Strip of_points_{};
};

// A run that could be replaced, or with an empty row, one more run.
struct Vacancy {
  StripForms::Probe plain;
  StripForms::Probe weighted;
  bool is_in_new_cell;
  Greatest best;
};

bool is_same_row(const Entries& a, const Entries& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const Entry& x, const Entry& y) {
                      return x.column == y.column && x.value == y.value;
                    });
}

Entries row_of_run(const Information& information, const RunList& points,
                   std::uint32_t run) {
  Entries row = information.layout_row(run);
  information.model().add_point(points[run], information.first_column(), row);
  return row;
}

// `points` has those of the strip, and ends after `count`.
void fill_vacancies(std::vector<Vacancy>& vacancies, const StripForms& plain,
                    const StripForms* weighted, const std::uint32_t* points,
                    std::size_t count) {
  Strip yy{};
  Strip weighted_yy{};
  for (Vacancy& own : vacancies) {
    if (own.is_in_new_cell) yy = plain.yy(own.plain);
    if (own.is_in_new_cell && weighted != nullptr)
      weighted_yy = weighted->yy(own.weighted);
    const Strip yu = plain.yu(own.plain);
    const Strip weighted_yu =
        weighted != nullptr ? weighted->yu(own.weighted) : Strip{};
    const double slack = 1 - own.plain.uu;
    for (std::size_t k = 0; 2 * k < count; ++k) {
      const Twin ratio = (1 + yy[k]) * slack + yu[k] * yu[k];
      // With weights, the fall of the trace.
      const Twin gain = weighted == nullptr ? ratio
                                            : (slack * weighted_yy[k] +
                                               2 * yu[k] * weighted_yu[k] -
                                               (1 + yy[k]) * own.weighted.uu) /
                                                  ratio;
      const auto is_better = gain > own.best.least();
      if ((is_better[0] | is_better[1]) == 0) continue;
      for (std::size_t lane = 0; lane < 2 && 2 * k + lane < count; ++lane) {
        if (ratio[lane] > kLeastRatio)
          own.best.offer(gain[lane], points[2 * k + lane]);
      }
    }
  }
}

}  // namespace

RunList shortlist_of(const Information& information, const Inverse& inverse,
                     const Columns& columns, const RunList& runs,
                     const RunList& open, std::size_t length, Work& work) {
  if (open.size() <= length) return open;
  const PointList& list = *information.model().points();
  const bool is_weighted = inverse.is_weighted();
  StripForms plain(inverse.matrix, information.first_column());
  StripForms weighted(inverse.weighted, information.first_column());
  std::vector<Vacancy> vacancies;
  const Entries* last_cell = nullptr;
  std::size_t products = 0;
  const auto add = [&](const Entries& row, const Entries& cell,
                       std::size_t count) {
    const bool is_new = last_cell == nullptr || !is_same_row(*last_cell, cell);
    vacancies.push_back(
        {plain.probe(row, cell),
         is_weighted ? weighted.probe(row, cell) : StripForms::Probe{}, is_new,
         Greatest(count)});
    last_cell = &cell;
    products += is_new ? 2 : 1;
  };
  add({}, information.mean_layout_row(), length / 2);
  const RunList points = points_of(columns);
  for (const std::uint32_t run : runs) {
    add(row_of_run(information, points, run), information.layout_row(run),
        1 + length / 2 / runs.size());
  }
  std::vector<Strip> x(information.model().columns());
  for (std::size_t first = 0; first < open.size();
       first += 2 * kPairsPerStrip) {
    const std::size_t count = std::min(2 * kPairsPerStrip, open.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      const double* values = list.matrix + open[first + i];
      for (std::size_t j = 0; j < x.size(); ++j)
        x[j][i / 2][i % 2] = values[j * list.size()];
    }
    plain.read(x);
    if (is_weighted) weighted.read(x);
    fill_vacancies(vacancies, plain, is_weighted ? &weighted : nullptr,
                   &open[first], count);
    work.spend(10 * x.size() + (is_weighted ? 3 : 1) *
                                   (x.size() / 2 + products) * (12 + x.size()));
  }
  RunList shortlist;
  for (const Vacancy& own : vacancies) own.best.add_to(shortlist);
  return shortlist;
}

RunList spare_runs(const Information& information, const Inverse& inverse,
                   const Columns& columns, const RunList& runs,
                   std::size_t count, Work& work) {
  if (runs.size() <= count) return runs;
  const RunList points = points_of(columns);
  Greatest spare(count);
  for (const std::uint32_t run : runs) {
    const Entries row = row_of_run(information, points, run);
    const double variance = inverse.matrix.form(row, row);
    spare.offer(inverse.is_weighted() ? -inverse.weighted.form(row, row) /
                                            std::max(1 - variance, 1e-9)
                                      : -variance,
                run);
    work.spend(100 + 2 * row.size() * row.size());
  }
  RunList found;
  spare.add_to(found);
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace aberration
