// A move trades a run's point for another candidate. A round prices every such
// move between some runs and a shortlist of candidates, and keeps the forms of
// all those pairs up to date.

#include "core/model_moves/model_moves.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/model_moves/shortlist.h"

namespace aberration {
namespace {

constexpr double kLeastSelectionGain = 1e-8;

std::vector<std::uint32_t> uses_of(const PointList& list,
                                   const RunList& points) {
  std::vector<std::uint32_t> uses(list.size());
  for (const std::uint32_t point : points) ++uses[point];
  return uses;
}

RunList open_points(const PointList& list,
                    const std::vector<std::uint32_t>& uses) {
  RunList open;
  open.reserve(list.size());
  for (std::uint32_t point = 0; point < list.size(); ++point) {
    if (list.has_room(point, uses[point])) open.push_back(point);
  }
  return open;
}

// Leaves `count` of them, in their own order.
void keep_sample(RunList& items, std::size_t count, Random& random) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < items.size() && kept < count; ++i) {
    if (random.below(items.size() - i) < count - kept) items[kept++] = items[i];
  }
  items.resize(kept);
}

class Round {
 public:
  // It may trade the `runs` for the points of the `shortlist`, or back.
  Round(const ModelScale& scale, Inverse inverse, const RunList& runs,
        RunList shortlist, Columns& best, Task& task)
      : information_(scale.stage(0)),
        list_(*information_.model().points()),
        goal_(information_.level_of(scale.bound(0) - kEqualMerit / 2)),
        task_(task),
        best_(best),
        points_(points_of(best)),
        inverse_(std::move(inverse)),
        record_(inverse_.level) {
    for (const std::uint32_t run : runs) shortlist.push_back(points_[run]);
    std::sort(shortlist.begin(), shortlist.end());
    shortlist.erase(std::unique(shortlist.begin(), shortlist.end()),
                    shortlist.end());
    const std::vector<std::uint32_t> uses = uses_of(list_, points_);
    pitch_ = (shortlist.size() + 3) / 4 * 4;
    table_.resize(information_.model().columns() * pitch_);
    for (const std::uint32_t point : shortlist) {
      for (std::size_t j = 0; j * pitch_ < table_.size(); ++j) {
        table_[j * pitch_ + slots_.size()] =
            list_.matrix[j * list_.size() + point];
      }
      slots_.push_back({point, uses[point]});
    }
    const Request& request = scale.request();
    const Groups cells = request.layout.cells_before(1, request.runs);
    Groups places(request.runs, UINT32_MAX);
    for (const std::uint32_t run : runs) {
      std::uint32_t& cell = places[cells[run]];
      if (cell == UINT32_MAX) {
        cell = cell_rows_.size();
        cell_rows_.push_back(information_.layout_row(run));
      }
      const auto slot =
          std::lower_bound(shortlist.begin(), shortlist.end(), points_[run]);
      runs_.push_back(
          {run, cell, static_cast<std::uint32_t>(slot - shortlist.begin())});
    }
    read_forms(inverse_.matrix, plain_);
    if (inverse_.is_weighted()) read_forms(inverse_.weighted, weighted_);
  }

  // It goes on for at least that much work. Returns whether it has gained.
  bool search(std::size_t patience, std::uint64_t work) {
    const double start = record_;
    const std::uint64_t end = task_.spent() + work;
    for (std::size_t idle = 0; record_ < goal_ || inverse_.has_ridge;) {
      const Choice choice = inverse_.is_weighted() ? choose<true>()  //
                                                   : choose<false>();
      const bool is_climbing =
          idle == 0 && choice.ratio > 1 + kLeastSelectionGain;
      const bool may_wander =
          (task_.spent() < end || (idle < patience && !task_.is_spent())) &&
          !inverse_.has_ridge && choice.ratio > kLeastRatio;
      if (!(is_climbing || may_wander) || !step(choice)) break;
      ++idle;
      if (inverse_.level > record_ + kLeastSelectionGain) {
        record_ = inverse_.level;
        best_points_ = points_;
        idle = 0;
      }
      if (inverse_.is_stale()) break;
    }
    return record_ > start;
  }

  // Also if time runs out.
  ~Round() {
    if (!best_points_.empty()) list_.write(best_points_, best_);
  }

 private:
  struct Slot {
    std::uint32_t point;
    std::uint32_t uses;
    // The step from which it may be taken again.
    std::size_t free_from = 0;
  };

  struct Run {
    std::uint32_t index;
    std::uint32_t cell;
    std::uint32_t slot;
    std::size_t free_from = 0;
  };

  // Of A or B, where x is a slot's row and z a cell's.
  struct Forms {
    // x'Ax by slot, and z'Az by cell.
    Vector of_slots;
    Vector of_cells;
    // By slot: with the x of each run, and with each z.
    std::vector<Vector> with_runs;
    std::vector<Vector> with_cells;
    // Of a step, and their products with each x.
    Images images;
    Images by_slot;
  };

  // The forms of one run's moves to two neighbouring slots.
  struct Prices {
    const double* of_slots;
    const double* with_run;
    const double* with_cell;
    double own;
    double with_row;
    double slack;

    Prices(const Forms& forms, const Run& run, std::size_t index, double w)
        : of_slots(forms.of_slots.data()),
          with_run(forms.with_runs[index].data()),
          with_cell(forms.with_cells[run.cell].data()),
          own(with_run[run.slot]),
          with_row(own + with_cell[run.slot]),
          slack(w - with_row - with_cell[run.slot] - forms.of_cells[run.cell]) {
    }
    Twin dd(std::size_t k) const {
      return load_twin(of_slots + k) - 2 * load_twin(with_run + k) + own;
    }
    Twin du(std::size_t k) const {
      return load_twin(with_run + k) + load_twin(with_cell + k) - with_row;
    }
  };

  struct Choice {
    double ratio = 0;
    std::size_t run = 0;
    std::uint32_t slot = 0;
  };

  Entries row_of(std::uint32_t slot) const {
    Entries row;
    information_.model().add_point(slots_[slot].point,
                                   information_.first_column(), row);
    return row;
  }

  // The product of each slot's row with the model's part of a vector.
  void project(const double* image, Vector& products) const {
    products.assign(pitch_, 0);
    image += information_.first_column();
    for (std::size_t j = 0; j * pitch_ < table_.size(); ++j)
      add_multiple(products.data(), image[j], &table_[j * pitch_], 0, pitch_);
    task_.spend(table_.size() / 3);
  }

  void read_row(const Symmetric& matrix, const Entries& row, Vector& products) {
    matrix.multiply(row, scratch_);
    project(scratch_.data(), products);
  }

  void read_forms(const Symmetric& matrix, Forms& forms) {
    for (const Run& run : runs_)
      read_row(matrix, row_of(run.slot), forms.with_runs.emplace_back());
    for (const Entries& row : cell_rows_) {
      read_row(matrix, row, forms.with_cells.emplace_back());
      forms.of_cells.push_back(dot(row, scratch_.data()));
    }
    forms.of_slots.assign(pitch_, 0);
    for (std::size_t j = 0; j * pitch_ < table_.size(); ++j) {
      project(matrix[information_.first_column() + j], scratch_);
      for (std::size_t k = 0; k < pitch_; ++k)
        forms.of_slots[k] += scratch_[k] * table_[j * pitch_ + k];
    }
  }

  template <bool IsWeighted>
  Choice choose() {
    // A move with a higher ratio sets a record, and so is never tabu.
    const double aspiration =
        std::exp(record_ - inverse_.level + kLeastSelectionGain);
    const double trace = inverse_.trace;
    Choice best;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const Prices a(plain_, runs_[i], i, 1);
      const Prices b(IsWeighted ? weighted_ : plain_, runs_[i], i, 0);
      double least = runs_[i].free_from > steps_
                         ? std::max(best.ratio, aspiration)
                         : best.ratio;
      for (std::size_t k = 0; k < slots_.size(); k += 2) {
        const Twin dd = a.dd(k);
        const Twin lift = 1 + a.du(k);
        const Twin ratio = lift * lift + dd * a.slack;
        Twin above = ratio;
        Twin below = {1, 1};
        if constexpr (IsWeighted) {
          above = trace * ratio;
          below =
              above - (a.slack * b.dd(k) + 2 * lift * b.du(k) + dd * b.slack);
        }
        const auto is_better = above > least * below;
        if ((is_better[0] | is_better[1]) == 0) continue;
        for (std::uint32_t lane = 0; lane < 2; ++lane) {
          const auto slot = static_cast<std::uint32_t>(k + lane);
          const double gain = above[lane] / below[lane];
          if (gain > least && ratio[lane] > kLeastRatio &&
              slot < slots_.size() && slot != runs_[i].slot &&
              list_.has_room(slots_[slot].point, slots_[slot].uses) &&
              (slots_[slot].free_from <= steps_ || gain > aspiration)) {
            best = {least = gain, i, slot};
          }
        }
      }
    }
    task_.spend(runs_.size() * (50 + pitch_ * (IsWeighted ? 4 : 2) * 2 / 3));
    return best;
  }

  bool step(const Choice& choice) {
    Run& run = runs_[choice.run];
    const Entries to = row_of(choice.slot);
    Entries u = row_of(run.slot);
    Entries d = to;
    for (const Entry& entry : u) d.push_back({entry.column, -entry.value});
    u.insert(u.end(), cell_rows_[run.cell].begin(), cell_rows_[run.cell].end());
    const auto read = [&](const Symmetric& matrix, double w, Forms& forms) {
      Images& own = forms.images;
      matrix.multiply(d, own.a);
      matrix.multiply(u, own.b);
      own.forms = {dot(d, own.a.data()), dot(u, own.a.data()),
                   w - dot(u, own.b.data())};
      project(own.a.data(), forms.by_slot.a);
      project(own.b.data(), forms.by_slot.b);
    };
    read(inverse_.matrix, 1, plain_);
    if (inverse_.is_weighted()) read(inverse_.weighted, 0, weighted_);
    if (!inverse_.update(plain_.images, weighted_.images)) return false;
    follow_step();
    read_row(inverse_.matrix, to, plain_.with_runs[choice.run]);
    if (inverse_.is_weighted())
      read_row(inverse_.weighted, to, weighted_.with_runs[choice.run]);

    ++steps_;
    const std::uint32_t tenure = task_.tuning.tenure;
    slots_[run.slot].free_from = steps_ + 1 + task_.random.below(tenure);
    run.free_from =
        steps_ + task_.random.below(std::min<std::size_t>(
                     tenure / 2, 1 + runs_.size() / kRunsPerTabuRun));
    --slots_[run.slot].uses;
    ++slots_[run.slot = choice.slot].uses;
    points_[run.index] = slots_[run.slot].point;
    return true;
  }

  // As Inverse::update(), for the forms.
  void follow_step() {
    const bool is_weighted = inverse_.is_weighted();
    const RankTwo::Loss loss = plain_.images.forms.loss();
    const Images& p = plain_.by_slot;
    const Images& q = weighted_.by_slot;
    const auto lost_by_b = [&](Twin px, Twin qx) {
      return weighted_loss(loss, weighted_.images.forms, px, qx);
    };
    const auto follow_own = [&](Twin px, Twin qx, Vector Forms::*forms,
                                std::size_t i) {
      (plain_.*forms)[i] -= dot(loss(px), px);
      if (is_weighted)
        (weighted_.*forms)[i] -= dot(loss(px), qx) + dot(lost_by_b(px, qx), px);
    };
    const auto follow_row = [&](Twin px, Twin qx,
                                std::vector<Vector> Forms::*rows,
                                std::size_t i) {
      subtract_two((plain_.*rows)[i].data(), loss(px), p.a, p.b);
      if (!is_weighted) return;
      subtract_two((weighted_.*rows)[i].data(), loss(px), q.a, q.b);
      subtract_two((weighted_.*rows)[i].data(), lost_by_b(px, qx), p.a, p.b);
    };
    for (std::size_t k = 0; k < pitch_; ++k)
      follow_own(p[k], is_weighted ? q[k] : Twin{}, &Forms::of_slots, k);
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const std::uint32_t k = runs_[i].slot;
      follow_row(p[k], is_weighted ? q[k] : Twin{}, &Forms::with_runs, i);
    }
    for (std::size_t i = 0; i < cell_rows_.size(); ++i) {
      const auto of_cell = [&](const Images& own) {
        return Twin{dot(cell_rows_[i], own.a.data()),
                    dot(cell_rows_[i], own.b.data())};
      };
      const Twin px = of_cell(plain_.images);
      const Twin qx = is_weighted ? of_cell(weighted_.images) : Twin{};
      follow_own(px, qx, &Forms::of_cells, i);
      follow_row(px, qx, &Forms::with_cells, i);
    }
    const std::size_t size = information_.size();
    task_.spend((is_weighted ? 3 : 1) *
                (500 + size * size +
                 pitch_ * (6 + runs_.size() + cell_rows_.size()) / 2));
  }

  const Information& information_;
  const PointList& list_;
  double goal_;
  Task& task_;
  Columns& best_;
  RunList points_;
  RunList best_points_;
  Inverse inverse_;
  double record_;
  std::size_t steps_ = 0;

  std::vector<Slot> slots_;
  std::vector<Run> runs_;
  std::vector<Entries> cell_rows_;
  // The slots' rows, column by column.
  Vector table_;
  std::size_t pitch_ = 0;
  Forms plain_;
  Forms weighted_;
  Vector scratch_;
};

// With the best of a sample of that many candidates. Returns whether it gains.
bool play_round(const ModelScale& scale, std::size_t sample,
                std::size_t patience, Columns& columns, Task& task) {
  const Information& information = scale.stage(0);
  const PointList& list = *information.model().points();
  RunList open = open_points(list, uses_of(list, points_of(columns)));
  if (sample < open.size()) keep_sample(open, sample, task.random);
  task.spend(2000 + 4 * list.size());
  Inverse inverse = information.inverse(columns, task);
  const Request& request = scale.request();
  RunList runs(request.runs - request.kept_runs());
  std::iota(runs.begin(), runs.end(), request.kept_runs());
  runs = spare_runs(information, inverse, columns, runs,
                    kMovableRuns + information.model().columns(), task);
  const std::uint64_t start = task.spent();
  open = shortlist_of(information, inverse, columns, runs, open,
                      shortlist_length(information.size()), task);
  // A dear shortlist deserves as long a search.
  const std::uint64_t work = task.spent() - start;
  return Round(scale, std::move(inverse), runs, std::move(open), columns, task)
      .search(patience, work);
}

}  // namespace

void exchange_points(const ModelScale& scale, std::size_t patience,
                     Columns& columns, Task& task) {
  if (!task.uses("selection")) return;
  const std::size_t all = scale.request().model->points()->size();
  // A poor design gains as much from a sample, at a fraction of the work.
  std::size_t sample = shortlist_length(scale.stage(0).size());
  while (kSampleGrowth * sample <= all &&
         play_round(scale, sample, 0, columns, task))
    sample *= kSampleGrowth;
  // Rounding errors could pass for gains in a singular design.
  for (double merit = scale.stage(0).merit(columns, task);
       play_round(scale, all, patience, columns, task);) {
    const double before =
        std::exchange(merit, scale.stage(0).merit(columns, task));
    if (merit < before + kEqualMerit) break;
  }
}

void redraw_points(const Request& request, const RunList& runs,
                   Columns& columns, Work& work) {
  const PointList& list = *request.model->points();
  RunList points = points_of(columns);
  std::vector<std::uint32_t> uses = uses_of(list, points);
  for (const std::uint32_t run : runs) --uses[points[run]];
  RunList open = open_points(list, uses);
  for (const std::uint32_t run : runs) {
    std::uint32_t& point = open[work.random.below(open.size())];
    points[run] = point;
    if (list.has_room(point, ++uses[point])) continue;
    point = open.back();
    open.pop_back();
  }
  list.write(points, columns);
  work.spend(1000 + 3 * list.size() + 10 * request.runs * columns.size());
}

}  // namespace aberration
