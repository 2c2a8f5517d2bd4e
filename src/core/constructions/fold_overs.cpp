// Copies of the kept runs, each with the levels of some factors permuted.

#include <algorithm>

#include "core/constructions/constructions.h"
#include "core/word_moves/selection.h"

namespace aberration {
namespace {

Shelf folds_of_column(const Outline& outline, std::uint32_t column,
                      Task& task) {
  const Column& kept = outline.kept[column];
  Shelf shelf = {{column}, {}};
  for (std::size_t draw = 0; draw < kDrawsPerColumn; ++draw) {
    Column cells = kept;
    while (cells.size() < outline.runs) {
      const std::vector<std::uint32_t> renamed =
          task.random.order(outline.levels[column]);
      for (const std::uint8_t level : kept) {
        cells.push_back(static_cast<std::uint8_t>(renamed[level]));
      }
    }
    if (std::count(shelf.options.begin(), shelf.options.end(), cells) == 0) {
      shelf.options.push_back(cells);
    }
    task.spend(200 + 4 * outline.runs);
  }
  return shelf;
}

}  // namespace

void offer_fold_overs(const Outline& outline, Sources& offers) {
  if (outline.runs % outline.kept_runs() != 0) return;
  offers.push_back(
      {"fold-overs", [&outline](Task& task) {
         std::vector<Shelf> shelves;
         for (std::uint32_t factor = 0; factor < outline.factors(); ++factor) {
           shelves.push_back(folds_of_column(outline, factor, task));
         }
         Draft draft = {
             Columns(outline.columns()), {}, "a fold-over of the kept runs"};
         if (outline.blocked) {
           Column& blocks = draft.columns.back();
           blocks = filled_evenly(outline.kept.back(), outline.runs,
                                  outline.levels.back(), task.random);
           std::sort(&blocks[outline.kept_runs()],
                     blocks.data() + blocks.size());
         }
         select_columns(outline, shelves, task.budget() / 2, draft, task);
         return draft;
       }});
}

}  // namespace aberration
