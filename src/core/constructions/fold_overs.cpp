// Copies of the kept runs, each with the levels of some factors permuted.

#include <algorithm>

#include "core/constructions/constructions.h"
#include "core/search/selection.h"

namespace aberration {
namespace {

constexpr std::size_t kDrawsPerColumn = 32;

Shelf folds_of_column(const Request& request, std::uint32_t column,
                      Task& task) {
  const Column& kept = request.kept[column];
  Shelf shelf = {{column}, {}};
  for (std::size_t draw = 0; draw < kDrawsPerColumn; ++draw) {
    Column cells = kept;
    while (cells.size() < request.runs) {
      const std::vector<std::uint32_t> renamed =
          task.random.order(request.levels[column]);
      for (const std::uint8_t level : kept) {
        cells.push_back(static_cast<std::uint8_t>(renamed[level]));
      }
    }
    if (std::count(shelf.options.begin(), shelf.options.end(), cells) == 0) {
      shelf.options.push_back(cells);
    }
    task.spend(200 + 4 * request.runs);
  }
  return shelf;
}

}  // namespace

void offer_fold_overs(const Request& request, Constructions& offers) {
  if (request.runs % request.kept_runs() != 0) return;
  offers.emplace_back([&request](Task& task) {
    std::vector<Shelf> shelves;
    for (std::uint32_t factor = 0; factor < request.factors(); ++factor) {
      shelves.push_back(folds_of_column(request, factor, task));
    }
    Draft draft = {
        Columns(request.columns()), {}, "a fold-over of the kept runs"};
    if (request.blocked) {
      Column& blocks = draft.columns.back();
      blocks = filled_evenly(request.kept.back(), request.runs,
                             request.levels.back(), task.random);
      std::sort(&blocks[request.kept_runs()], blocks.data() + blocks.size());
    }
    select_columns(request, shelves, task.budget() / 2, draft, task);
    return draft;
  });
}

}  // namespace aberration
