// A move adds a sparse d to one row u of the model matrix. Each move keeps its
// d'Ad and d'Au up to date, so a step prices all of them in one pass over their
// entries, and no list of candidate points is needed.

#include "core/search/exchange.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace aberration {
namespace {

// Up to here, a quantitative factor tries all its settings.
constexpr std::size_t kFewSettings = 7;

// A move that leaves less of the determinant spoils the updates.
constexpr double kLeastRatio = 1e-3;

constexpr std::size_t kStepsPerRefresh = 4096;

class Exchange {
 public:
  Exchange(const ModelScale& scale, Columns& best, Task& task)
      : request_(scale.request()),
        criterion_(scale.criterion(0)),
        goal_(criterion_.log_determinant(scale.goals()[0] - kEqualLogD / 2)),
        task_(task),
        best_(best),
        runs_(request_.runs - request_.kept_runs()),
        is_fixed_(request_.factors()),
        ascending_(request_.factors()) {
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      read_run(best, request_.kept_runs() + i, runs_[i].levels);
      runs_[i].free_from.resize(request_.factors());
    }
    for (std::uint32_t factor = 0; factor < request_.factors(); ++factor) {
      is_fixed_[factor] = request_.layout.is_hard(factor);
      exclusions_.push_back(request_.exclusion_of(factor));
      const Settings& settings = criterion_.model().settings(factor);
      Column& levels = ascending_[factor];
      levels.resize(settings.size());
      std::iota(levels.begin(), levels.end(), 0);
      std::sort(levels.begin(), levels.end(),
                [&](std::size_t a, std::size_t b) {
                  return settings[a] < settings[b];
                });
    }
  }

  void search(std::size_t patience) {
    refresh();
    record_ = inverse_.log_determinant;
    for (std::size_t idle = 0; choice_.ratio > kLeastRatio;) {
      const bool is_climbing = idle == 0 && choice_.ratio > 1 + kLeastGain;
      if (!is_climbing) keep_record();
      if (!is_climbing && inverse_.has_ridge && idle == 0) {
        refresh();
        record_ = inverse_.log_determinant;
        if (!inverse_.has_ridge) continue;
        if (choice_.ratio <= kLeastRatio) break;
      }
      if ((record_ >= goal_ && !inverse_.has_ridge) ||
          (!is_climbing && (idle >= patience || task_.is_spent()))) {
        break;
      }
      is_unsaved_ = false;
      step();
      is_unsaved_ = inverse_.log_determinant > record_ + kLeastGain;
      if (is_unsaved_) record_ = inverse_.log_determinant;
      idle = is_unsaved_ ? 0 : idle + 1;
      task_.spend(step_cost_ + listing_cost_);
      if (steps_ % kStepsPerRefresh == 0 && !inverse_.has_ridge) refresh();
    }
  }

  void keep_record() {
    if (is_unsaved_) write(best_);
    is_unsaved_ = false;
  }

 private:
  static constexpr double kLeastGain = 1e-8;

  struct Change {
    std::uint32_t factor;
    std::uint8_t level;
  };

  // Its entries and changes start where those of the one before end.
  struct Move {
    Twin forms;  // d'Ad and d'Au
    std::uint32_t end_entry;
    std::uint32_t end_change;
    std::uint32_t factor;
  };

  struct Run {
    Column levels;
    Entries row;
    double slack;  // 1 - u'Au
    std::vector<Move> moves;
    Entries entries;
    std::vector<Change> changes;
    // For each factor, the step from which it may change again.
    std::vector<std::size_t> free_from;
  };

  struct Choice {
    double ratio = 0;
    std::size_t run = 0;
    std::size_t move = 0;
  };

  void write(Columns& columns) const {
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      for (std::size_t j = 0; j < columns.size(); ++j) {
        columns[j][request_.kept_runs() + i] = runs_[i].levels[j];
      }
    }
  }

  void refresh() {
    Columns columns = best_;
    write(columns);
    inverse_ = criterion_.inverse(columns, task_);
    choice_ = {};
    aspiration_ = HUGE_VAL;
    std::uint64_t pricing = 0;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      Run& run = runs_[i];
      read_row(i);
      multiply(run.row, b_);
      task_.spend(list_moves(run, b_) + run.row.size() * b_.size() / 4);
      for (std::size_t k = 0; k < run.moves.size(); ++k) consider(i, k);
      pricing +=
          5 + (run.row.size() + run.entries.size()) / 2 + 2 * run.moves.size();
    }
    const std::size_t size = criterion_.size();
    step_cost_ =
        200 + pricing + size * size / 4 + size * runs_[0].row.size() / 3;
  }

  void multiply(const Entries& x, Vector& product) const {
    inverse_.matrix.multiply(x.data(), x.data() + x.size(), product);
  }

  void read_row(std::size_t index) {
    Run& run = runs_[index];
    run.row = criterion_.layout_row(request_.kept_runs() + index);
    criterion_.model().add_row(run.levels, criterion_.first_column(), run.row);
  }

  // A slope is best at an end. Among many settings, the others are tried at
  // doubling distances.
  void list_levels(std::uint32_t factor, std::uint8_t own) {
    const Column& ascending = ascending_[factor];
    const bool is_free = exclusions_[factor] == nullptr;
    levels_.clear();
    if (ascending.empty() || !is_free) {
      for (std::uint32_t level = 0; level < request_.levels[factor]; ++level) {
        levels_.push_back(static_cast<std::uint8_t>(level));
      }
    } else if (criterion_.model().degree(factor) <= 1) {
      levels_ = {ascending.front(), ascending.back()};
    } else if (ascending.size() <= kFewSettings) {
      levels_ = ascending;
    } else {
      const std::size_t last = ascending.size() - 1;
      const auto place = static_cast<std::size_t>(
          std::find(ascending.begin(), ascending.end(), own) -
          ascending.begin());
      levels_ = {ascending[0], ascending[last / 2], ascending[last]};
      for (std::size_t far = 1; far < last; far *= 4) {
        if (place > far) levels_.push_back(ascending[place - far]);
        if (place + far < last) levels_.push_back(ascending[place + far]);
      }
    }
  }

  // A forbidden level takes other cells along, so that no allowed point is cut
  // off. False if there is no way.
  bool aim_at(const Run& run, std::uint32_t factor, std::uint8_t level) {
    target_ = run.levels;
    target_[factor] = level;
    changed_.assign(1, factor);
    const Exclusion* exclusion = exclusions_[factor];
    if (exclusion == nullptr || exclusion->allows(target_)) return true;
    is_fixed_[factor] = true;
    const bool is_mended = exclusion->mend(target_, is_fixed_, task_.random);
    is_fixed_[factor] = false;
    listing_cost_ += exclusion->mending_cost() + criterion_.model().row_cost();
    for (const std::uint32_t other : exclusion->factors) {
      if (other != factor && target_[other] != run.levels[other]) {
        changed_.push_back(other);
      }
    }
    return is_mended;
  }

  // `image` is A times the run's row. Returns the work.
  std::uint64_t list_moves(Run& run, const Vector& image) {
    run.slack = 1 - dot(run.row, image.data());
    run.moves.clear();
    run.entries.clear();
    run.changes.clear();
    listing_cost_ = criterion_.model().row_cost() / 2;
    for (std::uint32_t factor = 0; factor < run.levels.size(); ++factor) {
      if (is_fixed_[factor]) continue;
      list_levels(factor, run.levels[factor]);
      for (const std::uint8_t level : levels_) {
        if (level != run.levels[factor] && aim_at(run, factor, level)) {
          add_move(run, image);
        }
      }
    }
    return listing_cost_;
  }

  void add_move(Run& run, const Vector& image) {
    const std::size_t first = run.entries.size();
    criterion_.model().add_change(run.levels, target_, changed_,
                                  criterion_.first_column(), run.entries);
    const std::size_t end = run.entries.size();
    if (first == end) return;
    Twin forms = {0, 0};
    for (std::size_t i = first; i < end; ++i) {
      const Entry& entry = run.entries[i];
      const double* row = inverse_.matrix[entry.column];
      double sum = entry.value * row[entry.column] / 2;
      for (std::size_t j = first; j < i; ++j) {
        sum += run.entries[j].value * row[run.entries[j].column];
      }
      forms += entry.value * Twin{2 * sum, image[entry.column]};
    }
    for (const std::uint32_t factor : changed_) {
      run.changes.push_back({factor, target_[factor]});
    }
    run.moves.push_back({forms, static_cast<std::uint32_t>(end),
                         static_cast<std::uint32_t>(run.changes.size()),
                         changed_[0]});
    listing_cost_ += 20 + (end - first) * (32 + end - first) / 4;
  }

  void consider(std::size_t index, std::size_t k) {
    const Run& run = runs_[index];
    const Move& move = run.moves[k];
    const double ratio =
        RankTwo{move.forms[0], move.forms[1], run.slack}.ratio();
    if (ratio > choice_.ratio &&
        (run.free_from[move.factor] <= steps_ || ratio > aspiration_)) {
      choice_ = {ratio, index, k};
    }
  }

  // Makes the chosen move, and chooses the next.
  void step() {
    const std::size_t moved = choice_.run;
    Run& run = runs_[moved];
    const Move& move = run.moves[choice_.move];
    const Move before = choice_.move > 0 ? run.moves[choice_.move - 1] : Move{};
    const Entry* first = run.entries.data() + before.end_entry;
    const Entry* end = run.entries.data() + move.end_entry;
    inverse_.matrix.multiply(first, end, a_);
    multiply(run.row, b_);
    // The kept forms carry old rounding errors, which must not reach A.
    RankTwo change = {0, dot(run.row, a_.data()), 1 - dot(run.row, b_.data())};
    for (; first != end; ++first) change.dd += first->value * a_[first->column];
    ++steps_;
    if (!(change.ratio() > kLeastRatio / 2)) {
      choice_ = {};
      return;
    }
    for (std::size_t i = before.end_change; i < move.end_change; ++i) {
      run.levels[run.changes[i].factor] = run.changes[i].level;
      run.free_from[run.changes[i].factor] =
          steps_ + 1 + task_.random.below(task_.tuning.tenure);
    }
    inverse_.matrix.update(change, a_, b_);
    inverse_.log_determinant += std::log(change.ratio());
    aspiration_ = std::exp(std::max(record_ - inverse_.log_determinant, 0.0) +
                           kLeastGain);
    choice_ = {};
    const RankTwo::Loss loss = change.loss();
    images_.resize(a_.size());
    for (std::size_t j = 0; j < a_.size(); ++j) images_[j] = Twin{a_[j], b_[j]};
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      if (i != moved) reprice(i, loss);
    }
    // The new row is u + d.
    const Twin lost =
        loss(Twin{change.dd + change.du, change.du + 1 - change.slack});
    for (std::size_t j = 0; j < a_.size(); ++j) {
      b_[j] = a_[j] * (1 - lost[0]) + b_[j] * (1 - lost[1]);
    }
    read_row(moved);
    list_moves(run, b_);
    for (std::size_t k = 0; k < run.moves.size(); ++k) consider(moved, k);
  }

  Twin image_of(const Entry* first, const Entry* end) const {
    const Twin* images = images_.data();
    Twin sum = {0, 0};
    Twin other = {0, 0};
    for (; end - first > 1; first += 2) {
      sum += first[0].value * images[first[0].column];
      other += first[1].value * images[first[1].column];
    }
    if (first != end) sum += first->value * images[first->column];
    return sum + other;
  }

  void reprice(std::size_t index, const RankTwo::Loss& loss) {
    Run& run = runs_[index];
    const Twin own = image_of(run.row.data(), run.row.data() + run.row.size());
    const Twin own_loss = loss(own);
    const double slack = run.slack +=
        own[0] * own_loss[0] + own[1] * own_loss[1];
    const Twin of_d = {loss.of_d[0], 0};
    const Twin of_u = {loss.of_u[1], 0};
    const Twin mixed = {2 * loss.of_d[1], 0};
    const Twin with_d = {0, own_loss[0]};
    const Twin with_u = {0, own_loss[1]};
    const Entry* entries = run.entries.data();
    const Entry* first = entries;
    for (Move& move : run.moves) {
      const Entry* end = entries + move.end_entry;
      const Twin p = image_of(first, end);
      first = end;
      const Twin forms = move.forms -=
          p[0] * (with_d + p[0] * of_d + p[1] * mixed) +
          p[1] * (with_u + p[1] * of_u);
      if (RankTwo{forms[0], forms[1], slack}.ratio() > choice_.ratio) {
        consider(index, static_cast<std::size_t>(&move - run.moves.data()));
      }
    }
  }

  const Request& request_;
  const Criterion& criterion_;
  double goal_;
  Task& task_;
  Columns& best_;
  // Those that are not kept.
  std::vector<Run> runs_;
  std::vector<bool> is_fixed_;
  std::vector<const Exclusion*> exclusions_;
  // A quantitative factor's levels by their settings.
  Columns ascending_;

  Inverse inverse_{};
  double record_ = 0;
  // Whether the runs hold the record, and `best_` does not yet.
  bool is_unsaved_ = false;
  // A move with a higher ratio sets a record, and so is never tabu.
  double aspiration_ = 0;
  Choice choice_;
  std::size_t steps_ = 0;
  std::uint64_t step_cost_ = 0;
  std::uint64_t listing_cost_ = 0;

  // Ad and Au of a step, and the two side by side.
  Vector a_;
  Vector b_;
  std::vector<Twin> images_;
  Column levels_;
  Column target_;
  FactorSet changed_;
};

}  // namespace

void exchange_cells(const ModelScale& scale, std::size_t patience,
                    Columns& columns, Task& task) {
  if (scale.request().kept_runs() == scale.request().runs) return;
  Exchange exchange(scale, columns, task);
  try {
    exchange.search(patience);
  } catch (const OutOfTime&) {
    exchange.keep_record();
    throw;
  }
  exchange.keep_record();
}

}  // namespace aberration
