// Nearly every change of a cell costs the main effects their orthogonality. So
// a short tabu search on their inner products restores it first, which is far
// cheaper than a merit.

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/model_moves/folding.h"

namespace aberration {
namespace {

class FoldedDesign {
 public:
  FoldedDesign(const Folding& folding, Columns start)
      : columns(std::move(start)),
        folding_(&folding),
        products_(folding.factors().size()),
        weight_(static_cast<double>(folding.runs_per_row())),
        least_square_(kLeastSpread * static_cast<double>(columns[0].size())) {
    for (std::size_t run = 0; run < columns[0].size(); ++run) {
      for (std::size_t a = 0; a < width(); ++a) {
        for (std::size_t b = 0; b < width(); ++b) {
          products_[a][b] += value(a, columns[factor(a)][run]) *
                             value(b, columns[factor(b)][run]);
        }
      }
    }
  }

  // 0 if the main effects are orthogonal, and spread widely enough.
  double defect() const {
    double sum = 0;
    for (std::size_t a = 0; a < width(); ++a) {
      sum += shortfall(products_[a][a]);
      for (std::size_t b = 0; b < a; ++b)
        sum += products_[a][b] * products_[a][b];
    }
    return sum < kNoDefect ? 0 : sum;
  }

  // Changes a cell or a few, or trades cells or whole rows.
  void shake(Random& random) {
    const std::size_t row = random.below(folding_->rows());
    const std::size_t other = random.below(folding_->rows());
    const std::size_t a = random.below(width());
    const std::uint32_t kind = random.below(8);
    for (std::size_t b = 0; b < width(); ++b) {
      const std::uint8_t own = get(row, b);
      if (kind == 0 || (kind < 3 && b == a)) {
        set(row, b, get(other, b));
        set(other, b, own);
      } else if (b == a || (kind == 3 && random.one_in(2))) {
        set(row, b, random.pick(folding_->levels(factor(b))));
      }
    }
  }

  // For up to that many steps, in which the way back to `start` is tabu at
  // first.
  void restore(const FoldedDesign& start, std::size_t steps, Work& work) {
    std::vector<std::size_t> free_from(folding_->rows() * width());
    for (std::size_t cell = 0; cell < free_from.size(); ++cell) {
      const std::size_t row = cell / width();
      if (get(row, cell % width()) != start.get(row, cell % width()))
        free_from[cell] = steps / 2;
    }
    for (std::size_t step = 0; step < steps && defect() > 0; ++step) {
      Change best;
      for (std::size_t row = 0; row < folding_->rows(); ++row)
        price_row(row, &free_from[row * width()], step, best, work);
      if (best.cost == HUGE_VAL) return;
      set(best.row, best.place, best.level);
      free_from[best.row * width() + best.place] =
          step + 2 + work.random.below(4);
    }
  }

  Columns columns;

 private:
  static constexpr double kNoDefect = 1e-12;

  struct Change {
    double cost = HUGE_VAL;
    std::size_t row = 0;
    std::size_t place = 0;
    std::uint8_t level = 0;
  };

  std::size_t width() const { return products_.size(); }
  std::uint32_t factor(std::size_t a) const { return folding_->factors()[a]; }
  double value(std::size_t a, std::uint8_t level) const {
    return folding_->value(factor(a), level);
  }
  std::uint8_t get(std::size_t row, std::size_t a) const {
    return folding_->get(columns, row, factor(a));
  }
  double shortfall(double square) const {
    return weight_ * std::max(0.0, least_square_ - square);
  }

  void set(std::size_t row, std::size_t a, std::uint8_t level) {
    const double change = weight_ * (value(a, level) - value(a, get(row, a)));
    for (std::size_t b = 0; b < width(); ++b) {
      products_[a][b] += change * value(b, get(row, b));
      products_[b][a] = products_[a][b];
    }
    products_[a][a] += change * value(a, level);
    folding_->set(columns, row, factor(a), level);
  }

  void price_row(std::size_t row, const std::size_t* free_from,
                 std::size_t step, Change& best, Work& work) const {
    Vector x(width());
    double length = 0;
    for (std::size_t a = 0; a < width(); ++a) {
      x[a] = value(a, get(row, a));
      length += x[a] * x[a];
    }
    for (std::size_t a = 0; a < width(); ++a) {
      if (free_from[a] > step) continue;
      const double square = products_[a][a];
      double pull = -square * x[a];
      for (std::size_t b = 0; b < width(); ++b) pull += products_[a][b] * x[b];
      const Column& levels = folding_->levels(factor(a));
      for (const std::uint8_t level : levels) {
        const double change = weight_ * (value(a, level) - x[a]);
        const double cost =
            change * (2 * pull + change * (length - x[a] * x[a])) +
            shortfall(square + change * (value(a, level) + x[a])) -
            shortfall(square);
        if (change == 0 || cost > best.cost) continue;
        // The noise breaks ties.
        const double noisy = cost + 1e-6 * work.random.share();
        if (noisy < best.cost) best = {noisy, row, a, level};
      }
      work.spend(4 + width() + 4 * levels.size());
    }
  }

  const Folding* folding_;
  Symmetric products_;
  double weight_;
  double least_square_;
};

}  // namespace

void improve_fold_over(const ModelScale& scale, Columns& columns, Task& task) {
  const Request& request = scale.request();
  const Folding folding(request);
  if (!folding.holds(columns) || !task.uses("folded walk")) return;
  const Information& information = scale.stage(scale.stages() - 1);
  // As designs compare: estimable first, then orthogonal.
  const auto merit_of = [&](const FoldedDesign& own) {
    const double merit = information.merit(own.columns, task);
    return merit - (own.defect() > 0 ? kSingularMerit / -2 : 0);
  };
  FoldedDesign design(folding, columns);
  double merit = merit_of(design);
  double best = merit;
  const std::size_t cells = folding.rows() * folding.factors().size();
  const double heat = kFoldedHeat * task.tuning.heat * task.random.share() /
                      static_cast<double>(cells);
  const std::size_t patience = task.tuning.patience * kIdleFoldedProposals;
  for (std::size_t idle = 0;
       !task.is_spent() && idle < patience * cells &&
       best < scale.bound(scale.stages() - 1) - kEqualMerit;
       ++idle) {
    FoldedDesign next = design;
    next.shake(task.random);
    task.spend(300 + 60 * columns.size() + columns.size() * columns.size());
    const bool must_restore = design.defect() == 0 && merit > kSingularMerit;
    if (must_restore || task.random.one_in(cells))
      next.restore(design, must_restore ? kRestoringSteps : cells, task);
    if ((must_restore && next.defect() > 0) || next.columns == design.columns ||
        forbidden_runs(request, next.columns, 1) > 0) {
      continue;
    }
    const double own = merit_of(next);
    const double left =
        1 - std::min(1.0, static_cast<double>(task.spent()) /
                              static_cast<double>(task.budget()));
    if (own < merit - kEqualMerit + left * heat * std::log(task.random.share()))
      continue;
    design = std::move(next);
    merit = own;
    if (merit <= best + kEqualMerit) continue;
    best = merit;
    columns = design.columns;
    idle = 0;
  }
}

}  // namespace aberration
