// Drafts for the worst term first. No few columns of Paley's matrices have a
// product that is far from balanced, and other Hadamard matrices can come near.

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

#include "core/algebra/hadamard.h"
#include "core/constructions/constructions.h"
#include "core/word_moves/swap_search.h"
#include "core/word_moves/weakest_columns.h"

namespace aberration {
namespace {

Columns mostly_paley(std::size_t order, Work& work) {
  return has_paley_matrix(order) && work.random.one_in(2)
             ? paley_matrix(order, work)
             : hadamard_matrix(order, work);
}

Columns hadamard_columns(std::size_t order, Work& work) {
  return normalised_at_random(mostly_paley(order, work), work.random);
}

// Two-level factors get their columns, and so do two blocks if there is room.
Draft weakest_of(const Outline& outline, const Columns& pool, std::size_t order,
                 std::string origin, Task& task) {
  FactorSet places = outline.factors_with(2);
  if (outline.blocked && outline.levels.back() == 2 &&
      (order < 4 || task.random.one_in(2)))
    places.push_back(static_cast<std::uint32_t>(outline.factors()));
  const FactorSet chosen = weakest_columns(
      pool, std::min(places.size(), pool.size()), order, task.budget(), task);
  Draft draft = {Columns(outline.columns()), {}, std::move(origin)};
  for (std::size_t i = 0; i < chosen.size(); ++i)
    draft.columns[places[i]] = pool[chosen[i]];
  return draft;
}

// Each run is followed by its mirror image. Any further columns keep to that.
Draft folded_over(const Outline& outline, Draft half) {
  for (Column& cells : half.columns) cells = twice(cells, true);
  if (suits(outline, elementary_group(2))) half.group = elementary_group(2);
  return half;
}

}  // namespace

Sources weak_term_drafts(const Outline& outline) {
  Sources offers;
  const std::size_t runs = outline.runs;
  const std::size_t twos = outline.factors_with(2).size();
  if (outline.kept_runs() > 0 || twos < 4 || 2 * twos < outline.factors())
    return offers;
  const auto offer = [&](std::function<Draft(Task&)> construct) {
    offers.push_back({"weak terms of Hadamard matrices", std::move(construct)});
  };
  const bool folds =
      runs % 8 == 0 && twos <= runs / 2 && has_hadamard_matrix(runs / 2);
  if (folds) {
    offer([&outline](Task& task) {
      const Columns half = mostly_paley(outline.runs / 2, task);
      return folded_over(
          outline,
          weakest_of(outline, half, 4,
                     "the fold-over of columns of a Hadamard matrix", task));
    });
  }
  if (twos >= runs && has_hadamard_matrix(runs)) {
    offer([&outline](Task& task) {
      const Columns array = hadamard_columns(outline.runs, task);
      return weakest_of(outline, with_products(array, kMaxProducts, task), 2,
                        "columns of a Hadamard matrix and their products",
                        task);
    });
  } else if (has_hadamard_matrix(runs) &&
             !(folds && twos == outline.factors())) {
    offer([&outline](Task& task) {
      return weakest_of(outline, hadamard_columns(outline.runs, task), 3,
                        "columns of a Hadamard matrix", task);
    });
  }
  if (runs % 2 == 0 && (twos >= runs || runs % 4 != 0) &&
      has_hadamard_matrix(2 * runs)) {
    offer([&outline](Task& task) {
      const Columns array = hadamard_columns(2 * outline.runs, task);
      return weakest_of(outline, half_of(array, 0), 2,
                        "half the runs of a Hadamard matrix", task);
    });
  }
  return offers;
}

}  // namespace aberration
