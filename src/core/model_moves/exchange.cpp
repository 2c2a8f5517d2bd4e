// A move adds a sparse d to one row u of the model matrix. Each move keeps its
// d'Ad and d'Au up to date, and with weights its d'Bd and d'Bu. So a step
// prices all of them in one pass over their entries, and no list of candidate
// points is needed.

#include "core/model_moves/model_moves.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace aberration {
namespace {

bool has_many_settings(const Model& model, std::uint32_t factor) {
  return model.degree(factor) == 2 &&
         model.settings(factor).size() > kFewSettings;
}

class Exchange {
 public:
  // If it `is_coarse`, a factor of many settings has only its ends and middle.
  Exchange(const ModelScale& scale, bool is_coarse, Columns& best, Task& task)
      : request_(scale.request()),
        information_(scale.stage(0)),
        goal_(information_.level_of(scale.bound(0) - kEqualMerit / 2)),
        tries_ends_only_(request_.criterion->weights == nullptr),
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
      const Settings& settings = information_.model().settings(factor);
      Column& levels = ascending_[factor];
      const bool is_alone = exclusions_[factor] != nullptr &&
                            exclusions_[factor]->factors.size() == 1 &&
                            exclusions_[factor]->starts.empty();
      for (std::size_t level = 0; level < settings.size(); ++level) {
        if (!is_alone ||
            exclusions_[factor]->next[0][level] != Exclusion::kForbidden)
          levels.push_back(static_cast<std::uint8_t>(level));
      }
      if (is_alone && !settings.empty()) exclusions_[factor] = nullptr;
      std::sort(levels.begin(), levels.end(),
                [&](std::size_t a, std::size_t b) {
                  return settings[a] < settings[b];
                });
      if (is_coarse && !is_fixed_[factor] && exclusions_[factor] == nullptr &&
          has_many_settings(information_.model(), factor))
        coarsen(factor);
    }
    if (is_coarse) write(best_);
  }

  void search(std::size_t patience) {
    refresh();
    record_ = inverse_.level;
    for (std::size_t idle = 0; choice_.ratio > kLeastRatio;) {
      const bool is_climbing = idle == 0 && choice_.ratio > 1 + kLeastGain;
      if (!is_climbing) keep_record();
      if (!is_climbing && inverse_.has_ridge && idle == 0) {
        refresh();
        record_ = inverse_.level;
        if (!inverse_.has_ridge) continue;
        if (choice_.ratio <= kLeastRatio) break;
      }
      if ((record_ >= goal_ && !inverse_.has_ridge) ||
          (!is_climbing && (idle >= patience || task_.is_spent()))) {
        break;
      }
      is_unsaved_ = false;
      step();
      is_unsaved_ = inverse_.level > record_ + kLeastGain;
      if (is_unsaved_) record_ = inverse_.level;
      idle = is_unsaved_ ? 0 : idle + 1;
      task_.spend(step_cost_ + listing_cost_);
      if (inverse_.is_stale() && !inverse_.has_ridge) refresh();
    }
  }

  // Also if time runs out.
  ~Exchange() { keep_record(); }

 private:
  void keep_record() {
    if (std::exchange(is_unsaved_, false)) write(best_);
  }

  void coarsen(std::uint32_t factor) {
    const Settings& settings = information_.model().settings(factor);
    Column& levels = ascending_[factor];
    const auto nearest = [&](double setting) {
      return *std::min_element(levels.begin(), levels.end(),
                               [&](std::size_t a, std::size_t b) {
                                 return std::abs(settings[a] - setting) <
                                        std::abs(settings[b] - setting);
                               });
    };
    levels = {levels.front(),
              nearest((settings[levels.front()] + settings[levels.back()]) / 2),
              levels.back()};
    for (Run& run : runs_)
      run.levels[factor] = nearest(settings[run.levels[factor]]);
  }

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
    // The same for B.
    double weighted_slack;
    std::vector<Twin> weighted_forms;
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
    inverse_ = information_.inverse(columns, task_);
    choice_ = {};
    aspiration_ = HUGE_VAL;
    std::uint64_t pricing = 0;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      Run& run = runs_[i];
      read_row(i);
      inverse_.matrix.multiply(run.row, plain_.b);
      task_.spend(list_moves(run) + run.row.size() * plain_.b.size() / 4);
      for (std::size_t k = 0; k < run.moves.size(); ++k) consider(i, k);
      pricing +=
          5 + (run.row.size() + run.entries.size()) / 2 + 2 * run.moves.size();
    }
    const std::size_t size = information_.size();
    step_cost_ =
        200 + pricing + size * size / 4 + size * runs_[0].row.size() / 3;
    if (inverse_.is_weighted()) step_cost_ *= 3;
  }

  void read_row(std::size_t index) {
    Run& run = runs_[index];
    run.row = information_.layout_row(request_.kept_runs() + index);
    information_.model().add_row(run.levels, information_.first_column(),
                                 run.row);
  }

  // For D, a slope is best at an end. Among many settings, the others are tried
  // at doubling distances.
  void list_levels(std::uint32_t factor, std::uint8_t own) {
    const Column& ascending = ascending_[factor];
    const bool is_free = exclusions_[factor] == nullptr;
    levels_.clear();
    if (ascending.empty() || !is_free) {
      for (std::uint32_t level = 0; level < request_.levels[factor]; ++level) {
        levels_.push_back(static_cast<std::uint8_t>(level));
      }
    } else if (tries_ends_only_ && information_.model().degree(factor) <= 1) {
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
    const std::size_t unit = request_.kept_runs() + (&run - runs_.data());
    if (exclusion == nullptr || exclusion->allows(target_, unit)) return true;
    is_fixed_[factor] = true;
    const bool is_mended =
        exclusion->mend(target_, unit, is_fixed_, task_.random);
    is_fixed_[factor] = false;
    listing_cost_ +=
        exclusion->mending_cost() + information_.model().row_cost();
    for (const std::uint32_t other : exclusion->factors) {
      if (other != factor && target_[other] != run.levels[other]) {
        changed_.push_back(other);
      }
    }
    return is_mended;
  }

  // `plain_.b` is A times the run's row. Returns the work.
  std::uint64_t list_moves(Run& run) {
    run.slack = 1 - dot(run.row, plain_.b.data());
    if (inverse_.is_weighted()) {
      inverse_.weighted.multiply(run.row, weighted_.b);
      run.weighted_slack = -dot(run.row, weighted_.b.data());
    }
    run.weighted_forms.clear();
    run.moves.clear();
    run.entries.clear();
    run.changes.clear();
    listing_cost_ = information_.model().row_cost() / 2;
    for (std::uint32_t factor = 0; factor < run.levels.size(); ++factor) {
      if (is_fixed_[factor]) continue;
      list_levels(factor, run.levels[factor]);
      for (const std::uint8_t level : levels_) {
        if (level != run.levels[factor] && aim_at(run, factor, level)) {
          add_move(run);
        }
      }
    }
    return listing_cost_;
  }

  static Twin forms_of(const Entry* first, const Entry* end,
                       const Symmetric& matrix, const Vector& image) {
    Twin forms = {0, 0};
    for (const Entry* entry = first; entry != end; ++entry) {
      const double* row = matrix[entry->column];
      double sum = entry->value * row[entry->column] / 2;
      for (const Entry* other = first; other != entry; ++other)
        sum += other->value * row[other->column];
      forms += entry->value * Twin{2 * sum, image[entry->column]};
    }
    return forms;
  }

  void add_move(Run& run) {
    const std::size_t first = run.entries.size();
    information_.model().add_change(run.levels, target_, changed_,
                                    information_.first_column(), run.entries);
    const std::size_t end = run.entries.size();
    if (first == end) return;
    const Entry* d = run.entries.data();
    const Twin forms = forms_of(d + first, d + end, inverse_.matrix, plain_.b);
    if (inverse_.is_weighted()) {
      run.weighted_forms.push_back(
          forms_of(d + first, d + end, inverse_.weighted, weighted_.b));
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
    const RankTwo change = {move.forms[0], move.forms[1], run.slack};
    const double ratio = !inverse_.is_weighted()
                             ? change.ratio()
                             : inverse_.gain(change, {run.weighted_forms[k][0],
                                                      run.weighted_forms[k][1],
                                                      run.weighted_slack});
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
    // The kept forms carry old rounding errors, which must not reach A.
    const auto read = [&](const Symmetric& matrix, double w, Images& own,
                          std::vector<Twin>& twins) {
      matrix.multiply(first, end, own.a);
      matrix.multiply(run.row, own.b);
      own.forms = {0, dot(run.row, own.a.data()),
                   w - dot(run.row, own.b.data())};
      for (const Entry* d = first; d != end; ++d)
        own.forms.dd += d->value * own.a[d->column];
      twins.resize(own.a.size());
      for (std::size_t j = 0; j < twins.size(); ++j) twins[j] = own[j];
    };
    read(inverse_.matrix, 1, plain_, images_);
    if (inverse_.is_weighted())
      read(inverse_.weighted, 0, weighted_, weighted_images_);
    ++steps_;
    choice_ = {};
    if (!inverse_.update(plain_, weighted_)) return;
    for (std::size_t i = before.end_change; i < move.end_change; ++i) {
      run.levels[run.changes[i].factor] = run.changes[i].level;
      run.free_from[run.changes[i].factor] =
          steps_ + 1 + task_.random.below(task_.tuning.tenure);
    }
    aspiration_ =
        std::exp(std::max(record_ - inverse_.level, 0.0) + kLeastGain);
    const RankTwo& change = plain_.forms;
    const RankTwo::Loss loss = change.loss();
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      if (i == moved) continue;
      inverse_.is_weighted() ? reprice_weighted(i, loss) : reprice(i, loss);
    }
    // The new row is u + d.
    const Twin lost =
        loss(Twin{change.dd + change.du, change.du + 1 - change.slack});
    for (std::size_t j = 0; j < images_.size(); ++j)
      plain_.b[j] = dot(images_[j], 1 - lost);
    read_row(moved);
    list_moves(run);
    for (std::size_t k = 0; k < run.moves.size(); ++k) consider(moved, k);
  }

  void reprice(std::size_t index, const RankTwo::Loss& loss) {
    Run& run = runs_[index];
    const Twin own = image_of(run.row.data(), run.row.data() + run.row.size(),
                              images_.data());
    const Twin own_loss = loss(own);
    const double slack = run.slack += dot(own, own_loss);
    const Twin of_d = {loss.of_d[0], 0};
    const Twin of_u = {loss.of_u[1], 0};
    const Twin mixed = {2 * loss.of_d[1], 0};
    const Twin with_d = {0, own_loss[0]};
    const Twin with_u = {0, own_loss[1]};
    const Entry* entries = run.entries.data();
    const Entry* first = entries;
    for (Move& move : run.moves) {
      const Entry* end = entries + move.end_entry;
      const Twin p = image_of(first, end, images_.data());
      first = end;
      const Twin forms = move.forms -=
          p[0] * (with_d + p[0] * of_d + p[1] * mixed) +
          p[1] * (with_u + p[1] * of_u);
      if (RankTwo{forms[0], forms[1], slack}.ratio() > choice_.ratio) {
        consider(index, static_cast<std::size_t>(&move - run.moves.data()));
      }
    }
  }

  void reprice_weighted(std::size_t index, const RankTwo::Loss& loss) {
    struct Seen {
      Twin p;
      Twin q;
      Twin lost;
      Twin weighted_lost;

      Twin with(const Seen& y) const {
        return Twin{dot(lost, y.p), dot(lost, y.q) + dot(weighted_lost, y.p)};
      }
    };
    const auto see = [&](const Entry* first, const Entry* end) {
      const Twin p = image_of(first, end, images_.data());
      const Twin q = image_of(first, end, weighted_images_.data());
      return Seen{p, q, loss(p), weighted_loss(loss, weighted_.forms, p, q)};
    };
    Run& run = runs_[index];
    const Seen u = see(run.row.data(), run.row.data() + run.row.size());
    run.slack += u.with(u)[0];
    run.weighted_slack += u.with(u)[1];
    const Entry* entries = run.entries.data();
    for (std::size_t k = 0, first = 0; k < run.moves.size(); ++k) {
      const Seen d = see(entries + first, entries + run.moves[k].end_entry);
      first = run.moves[k].end_entry;
      const Twin dd = d.with(d);
      const Twin du = u.with(d);
      run.moves[k].forms -= Twin{dd[0], du[0]};
      run.weighted_forms[k] -= Twin{dd[1], du[1]};
      consider(index, k);
    }
  }

  const Request& request_;
  const Information& information_;
  double goal_;
  bool tries_ends_only_;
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

  // Of a step, and each one's two vectors side by side.
  Images plain_;
  Images weighted_;
  std::vector<Twin> images_;
  std::vector<Twin> weighted_images_;
  Column levels_;
  Column target_;
  FactorSet changed_;
};

}  // namespace

void exchange_cells(const ModelScale& scale, std::size_t patience,
                    Columns& columns, Task& task) {
  if (scale.request().kept_runs() == scale.request().runs ||
      !task.uses("exchange"))
    return;
  const Information& information = scale.stage(0);
  const FactorSet all = first_set(columns.size());
  // Among many settings, a tabu search only ever makes the smallest steps.
  if (std::any_of(all.begin(), all.end(),
                  [&](std::uint32_t j) {
                    return has_many_settings(information.model(), j);
                  }) &&
      !task.random.one_in(kSearchesPerFineOne) && task.uses("three settings")) {
    Columns start = columns;
    Exchange(scale, true, columns, task).search(patience);
    Exchange(scale, false, columns, task).search(kPolishingPatience);
    if (information.merit(columns, task) > information.merit(start, task))
      return;
    columns = std::move(start);
    patience = 0;
  }
  Exchange(scale, false, columns, task).search(patience);
}

}  // namespace aberration
