#include "core/model_moves/model_moves.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/model_moves/sparse_kernel.h"
#include "core/model_moves/table_kernel.h"

namespace aberration {
namespace {

constexpr double kLeastSwapGain = 1e-10;

Placement placement_of(const ModelScale& scale, std::size_t stage,
                       const Columns& columns) {
  const Information& information = scale.stage(stage);
  const Request& request = scale.request();
  Placement placement = {treatments_of(columns),
                         request.layout.cells_before(stage + 1, request.runs),
                         {},
                         {}};
  for (const RunList& runs : members_of(placement.treatments)) {
    read_run(columns, runs[0], placement.levels.emplace_back());
    information.model().add_row(placement.levels.back(),
                                information.first_column(),
                                placement.rows.emplace_back());
  }
  for (const RunList& runs : members_of(placement.cells)) {
    for (const std::uint32_t run : runs)
      placement.cells[run] += placement.levels.size();
    placement.rows.push_back(information.layout_row(runs[0]));
  }
  return placement;
}

template <typename Kernel>
class Interchange {
 public:
  Interchange(const ModelScale& scale, std::size_t stage, Placement& placement,
              Columns& columns, Task& task)
      : request_(scale.request()),
        information_(scale.stage(stage)),
        goal_(information_.level_of(scale.bound(stage) - kEqualMerit / 2)),
        task_(task),
        columns_(columns),
        levels_(placement.levels),
        treatments_(placement.treatments),
        cells_(placement.cells),
        kernel_(information_, placement, task),
        best_(treatments_) {
    Groups pools = request_.layout.cells_before(stage, request_.runs);
    for (const std::uint32_t factor : request_.layout.hard_factors()) {
      pools = refined(pools, labels_of(columns[factor]));
    }
    for (RunList& pool : members_of(pools)) {
      pool.erase(pool.begin(), std::lower_bound(pool.begin(), pool.end(),
                                                request_.kept_runs()));
      std::stable_sort(pool.begin(), pool.end(),
                       [&](std::uint32_t a, std::uint32_t b) {
                         return cells_[a] < cells_[b];
                       });
      if (!pool.empty() && cells_[pool.front()] != cells_[pool.back()]) {
        pools_.push_back(std::move(pool));
      }
    }
    task.spend(2000 + 50 * request_.runs * columns.size());
  }

  // The temperature follows the rate of losing swaps, which needs no scale.
  void search(double heat, std::uint64_t work) {
    if (pools_.empty()) return;
    refresh(true);
    if (kernel_.inverse().has_ridge) {
      climb();
      refresh(kernel_.inverse().has_ridge);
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
  double level() const { return kernel_.inverse().level; }
  bool is_done() const {
    return record_ >= goal_ && !kernel_.inverse().has_ridge;
  }

  void write(const Groups& treatments, Columns& columns) const {
    for (std::size_t run = 0; run < treatments.size(); ++run) {
      for (std::size_t j = 0; j < columns.size(); ++j) {
        columns[j][run] = levels_[treatments[run]][j];
      }
    }
  }

  void refresh(bool is_anew) {
    Columns columns = columns_;
    write(treatments_, columns);
    kernel_.clear();
    Inverse inverse = information_.inverse(columns, task_);
    if (is_anew) {
      record_ = inverse.level;
      best_ = treatments_;
    }
    kernel_.start(std::move(inverse));
  }

  void climb() {
    for (double before = -HUGE_VAL;
         level() > before + kLeastSwapGain && !is_done();) {
      before = level();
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
        task_.spend(10 + kernel_.pair_cost() * (pool.size() - later));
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
    for (auto aim = kernel_.aim(run); other != end; ++other) {
      const double ratio = kernel_.ratio(aim, *other);
      if (ratio < least || treatments_[*other] == treatments_[run]) continue;
      if (ratio < 1 - kLeastSwapGain) {
        task_.spend(10);
        if (ratio < 1 + temperature * std::log(task_.random.share())) continue;
      } else if (ratio < 1 + kLeastSwapGain &&
                 !task_.random.one_in(treatments_.size())) {
        continue;
      }
      if (!may_trade(run, *other)) continue;
      if (ratio < 1 - kLeastSwapGain) ++losses;
      trade(run, *other);
      aim = kernel_.aim(run);
    }
    return losses;
  }

  bool may_trade(std::uint32_t run, std::uint32_t other) const {
    return std::all_of(request_.exclusions.begin(), request_.exclusions.end(),
                       [&](const Exclusion& own) {
                         return own.start(run) == own.start(other) ||
                                (own.allows(levels_[treatments_[run]], other) &&
                                 own.allows(levels_[treatments_[other]], run));
                       });
  }

  void trade(std::uint32_t run, std::uint32_t other) {
    if (!kernel_.trade(run, other)) return;
    if (level() > record_ + kLeastSwapGain) {
      record_ = level();
      best_ = treatments_;
    }
    task_.spend(kernel_.trade_cost());
    if (kernel_.inverse().is_stale()) refresh(kernel_.inverse().has_ridge);
  }

  const Request& request_;
  const Information& information_;
  double goal_;
  Task& task_;
  Columns& columns_;
  const std::vector<Column>& levels_;
  const Groups& treatments_;
  const Groups& cells_;
  // Runs that may trade places, by cell.
  std::vector<RunList> pools_;

  Kernel kernel_;
  double record_ = 0;
  Groups best_;
};

}  // namespace

void interchange_runs(const ModelScale& scale, std::size_t stage,
                      std::uint64_t work, Columns& columns, Task& task) {
  if (!task.uses("interchange")) return;
  const Request& request = scale.request();
  Placement placement = placement_of(scale, stage, columns);
  const bool is_sparse =
      request.model->entries() > 0 ||
      (request.criterion->weights == nullptr &&
       placement.rows.size() >
           std::max(kFewRows, kRowsPerColumn * scale.stage(stage).size()));
  if (is_sparse) {
    Interchange<SparseKernel>(scale, stage, placement, columns, task)
        .search(task.tuning.heat, work);
  } else {
    Interchange<TableKernel>(scale, stage, placement, columns, task)
        .search(task.tuning.heat, work);
  }
}

}  // namespace aberration
