// Swapping two runs adds -(d g' + g d') to N, where d is the difference of
// their treatments and g that of their blocks. The kernel holds x'Ay for all
// treatments and all cells of the layout, so a swap is priced by a few lookups
// whatever the model.

#include "core/model_moves/model_moves.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace aberration {
namespace {

constexpr double kLeastSwapGain = 1e-10;

class Interchange {
 public:
  Interchange(const ModelScale& scale, std::size_t stage, Columns& columns,
              Task& task)
      : information_(scale.stage(stage)),
        goal_(information_.level_of(scale.bound(stage) - kEqualMerit / 2)),
        task_(task),
        columns_(columns),
        treatments_(treatments_of(columns)) {
    const Request& request = scale.request();
    for (const RunList& runs : members_of(treatments_)) {
      read_run(columns, runs[0], points_.emplace_back());
      information_.model().add_row(points_.back(), information_.first_column(),
                                   rows_.emplace_back());
    }
    cells_ = request.layout.cells_before(stage + 1, request.runs);
    for (const RunList& runs : members_of(cells_)) {
      for (const std::uint32_t run : runs) cells_[run] += points_.size();
      rows_.push_back(information_.layout_row(runs[0]));
    }
    Groups pools = request.layout.cells_before(stage, request.runs);
    for (const std::uint32_t factor : request.layout.hard_factors()) {
      pools = refined(pools, labels_of(columns[factor]));
    }
    for (RunList& pool : members_of(pools)) {
      pool.erase(pool.begin(), std::lower_bound(pool.begin(), pool.end(),
                                                request.kept_runs()));
      std::stable_sort(pool.begin(), pool.end(),
                       [&](std::uint32_t a, std::uint32_t b) {
                         return cells_[a] < cells_[b];
                       });
      if (!pool.empty() && cells_[pool.front()] != cells_[pool.back()]) {
        pools_.push_back(std::move(pool));
      }
    }
    best_ = treatments_;
    task.spend(2000 + 50 * request.runs * columns.size());
  }

  // The temperature follows the rate of losing swaps, which needs no scale.
  void search(double heat, std::uint64_t work) {
    if (pools_.empty()) return;
    refresh();
    if (kernel_.has_ridge) {
      climb();
      refresh();
    }
    const auto runs = static_cast<double>(treatments_.size());
    const std::uint64_t start = task_.spent();
    double temperature = 1e-7;
    bool is_warm = false;
    while (task_.spent() - start < work && !is_done()) {
      const double left = 1 - static_cast<double>(task_.spent() - start) /
                                  static_cast<double>(work);
      const double wanted =
          runs * kColdest * std::pow(kHottest / kColdest, heat * left);
      const double losses = sweep(temperature);
      is_warm = is_warm || losses > 0;
      temperature *= is_warm ? std::pow((wanted + 2) / (losses + 2), 0.3) : 4;
      temperature = std::clamp(temperature, 1e-9, 0.2);
    }
    climb();
  }

  // Also if time runs out.
  ~Interchange() { write(best_, columns_); }

 private:
  bool is_done() const { return record_ >= goal_ && !kernel_.has_ridge; }

  void write(const Groups& treatments, Columns& columns) const {
    for (std::size_t run = 0; run < treatments.size(); ++run) {
      for (std::size_t j = 0; j < columns.size(); ++j) {
        columns[j][run] = points_[treatments[run]][j];
      }
    }
  }

  void refresh() {
    Columns columns = columns_;
    write(treatments_, columns);
    const bool is_anew = with_cell_.empty() || kernel_.has_ridge;
    kernel_ = {};
    kernel_ = information_.inverse(columns, task_);
    if (is_anew) {
      record_ = kernel_.level;
      best_ = treatments_;
    }
    kernel_.matrix = kernel_of(kernel_.matrix, plain_);
    if (kernel_.is_weighted())
      kernel_.weighted = kernel_of(kernel_.weighted, weighted_);
    diagonal_.resize(rows_.size());
    with_cell_.resize(treatments_.size());
    read_cells();
  }

  Symmetric kernel_of(const Symmetric& matrix, Images& room) {
    Symmetric kernel(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Entries& row = rows_[i];
      matrix.multiply(row.data(), row.data() + row.size(), room.a);
      for (std::size_t j = 0; j <= i; ++j) {
        kernel[i][j] = kernel[j][i] = dot(rows_[j], room.a.data());
      }
      task_.spend(row.size() * room.a.size() / 4 +
                  i * (2 + rows_[0].size() / 2));
    }
    room.a = room.b = Vector(kernel.pitch());
    return kernel;
  }

  void read_cells() {
    for (std::size_t j = 0; j < rows_.size(); ++j)
      diagonal_[j] = kernel_.matrix[j][j];
    for (std::size_t run = 0; run < treatments_.size(); ++run) {
      with_cell_[run] = kernel_.matrix[treatments_[run]][cells_[run]];
    }
  }

  void climb() {
    for (double before = -HUGE_VAL;
         kernel_.level > before + kLeastSwapGain && !is_done();) {
      before = kernel_.level;
      sweep(0);
    }
  }

  // Offers each pair once. Returns the number of swaps for the worse.
  double sweep(double temperature) {
    double losses = 0;
    for (const RunList& pool : pools_) {
      for (std::size_t i = 0, later = 0; i < pool.size() && !is_done(); ++i) {
        while (later < pool.size() && cells_[pool[later]] <= cells_[pool[i]]) {
          ++later;
        }
        losses += offer_swaps(pool[i], pool.data() + later,
                              pool.data() + pool.size(), temperature);
        task_.spend(10 +
                    (kernel_.is_weighted() ? 7 : 2) * (pool.size() - later));
      }
    }
    return losses;
  }

  double offer_swaps(std::uint32_t run, const std::uint32_t* other,
                     const std::uint32_t* end, double temperature) {
    const double least = temperature > 0
                             ? std::max(1 - kFarthestLoss * temperature, 0.05)
                             : 1 + kLeastSwapGain;
    double losses = 0;
    const double* of_treatment = kernel_.matrix[treatments_[run]];
    const double* of_cell = kernel_.matrix[cells_[run]];
    for (; other != end; ++other) {
      const std::uint32_t own = treatments_[run];
      const std::uint32_t treatment = treatments_[*other];
      const std::uint32_t cell = cells_[*other];
      const RankTwo change = {
          diagonal_[own] + diagonal_[treatment] - 2 * of_treatment[treatment],
          of_treatment[cell] + of_cell[treatment] - with_cell_[run] -
              with_cell_[*other],
          2 * of_cell[cell] - diagonal_[cells_[run]] - diagonal_[cell]};
      const double ratio =
          kernel_.is_weighted()
              ? kernel_.gain(change, forms_in(kernel_.weighted, run, *other))
              : change.ratio();
      if (ratio < least || treatment == own) continue;
      if (ratio < 1 - kLeastSwapGain) {
        task_.spend(10);
        if (ratio < 1 + temperature * std::log(task_.random.share())) continue;
        ++losses;
      } else if (ratio < 1 + kLeastSwapGain &&
                 !task_.random.one_in(treatments_.size())) {
        continue;
      }
      trade(run, *other);
      of_treatment = kernel_.matrix[treatments_[run]];
      of_cell = kernel_.matrix[cells_[run]];
    }
    return losses;
  }

  RankTwo forms_in(const Symmetric& kernel, std::uint32_t run,
                   std::uint32_t other) const {
    const auto form = [&](const Groups& x, const Groups& y) {
      return kernel[x[run]][y[run]] - kernel[x[run]][y[other]] -
             kernel[y[run]][x[other]] + kernel[x[other]][y[other]];
    };
    return {form(treatments_, treatments_), -form(treatments_, cells_),
            -form(cells_, cells_)};
  }

  void trade(std::uint32_t run, std::uint32_t other) {
    const std::size_t size = rows_.size();
    const auto read = [&](const Symmetric& kernel, Images& own) {
      own.forms = forms_in(kernel, run, other);
      for (std::size_t j = 0; j < size; ++j) {
        own.a[j] = kernel[treatments_[other]][j] - kernel[treatments_[run]][j];
        own.b[j] = kernel[cells_[run]][j] - kernel[cells_[other]][j];
      }
    };
    read(kernel_.matrix, plain_);
    if (kernel_.is_weighted()) read(kernel_.weighted, weighted_);
    if (!kernel_.update(plain_, weighted_)) return;
    std::swap(treatments_[run], treatments_[other]);
    read_cells();
    if (kernel_.level > record_ + kLeastSwapGain) {
      record_ = kernel_.level;
      best_ = treatments_;
    }
    task_.spend(50 + treatments_.size() +
                (kernel_.is_weighted() ? 3 : 1) * size * (12 + size) / 4);
    if (kernel_.is_stale()) refresh();
  }

  const Information& information_;
  double goal_;
  Task& task_;
  Columns& columns_;
  // Each run's places in the kernel: treatments come first, then cells.
  Groups treatments_;
  Groups cells_;
  // The levels of each treatment, and the row of each place.
  std::vector<Column> points_;
  std::vector<Entries> rows_;
  // Runs that may trade places, by cell.
  std::vector<RunList> pools_;

  Inverse kernel_;
  Vector diagonal_;
  Vector with_cell_;
  Images plain_;
  Images weighted_;
  double record_ = 0;
  Groups best_;
};

}  // namespace

void interchange_runs(const ModelScale& scale, std::size_t stage,
                      std::uint64_t work, Columns& columns, Task& task) {
  if (task.uses("interchange"))
    Interchange(scale, stage, columns, task).search(task.tuning.heat, work);
}

}  // namespace aberration
