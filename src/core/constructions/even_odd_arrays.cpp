// Two-level arrays of strength 3 that are no fold-overs. Some of their words
// have five factors, which leaves fewer with four. They have up to 5/16 as many
// factors as runs.

#include <algorithm>
#include <utility>

#include "core/algebra/hadamard.h"
#include "core/constructions/constructions.h"
#include "core/word_moves/alignment.h"
#include "core/word_moves/selection.h"

namespace aberration {
namespace {

// The most factors that these constructions reach.
std::size_t even_odd_room(std::size_t runs) {
  if (runs < 32 || runs % 16 != 0 || !has_hadamard_matrix(runs / 4)) return 0;
  return std::max(runs / 4 + 2, 2 * even_odd_room(runs / 2));
}

// The best columns of an array.
Draft cut_to(std::size_t factors, Draft array, std::uint64_t work, Task& task) {
  Outline outline;
  outline.levels.assign(factors, 2);
  outline.runs = array.columns[0].size();
  outline.max_order = std::min<std::size_t>(factors, 5);
  task.spend(10 * outline.runs * array.columns.size());
  const Shelf shelf = {first_set(factors),
                       std::exchange(array.columns, Columns(factors))};
  select_columns(outline, {shelf}, work, array, task);
  return array;
}

Draft folded_matrix(std::size_t runs, Task& task) {
  Draft array = {hadamard_matrix(runs / 2, task), elementary_group(2), ""};
  for (Column& cells : array.columns) cells = twice(cells, true);
  return array;
}

// Four copies of a Hadamard matrix, with signs a and b. Two columns come with a
// and again with b, and the others with ab.
Draft four_copies(std::size_t runs, Task& task) {
  Columns matrix = hadamard_matrix(runs / 4, task);
  task.random.shuffle(matrix);
  const Column first = matrix[0];
  Draft array = {{}, elementary_group(4), "four copies of a Hadamard matrix"};
  for (std::size_t j = 0; j < matrix.size(); ++j) {
    const Column cells = sum_of_bits(matrix[j], first);
    array.columns.push_back(twice(twice(cells, true), j > 1));
    if (j <= 1) array.columns.push_back(twice(twice(cells, false), true));
  }
  return array;
}

Draft even_odd_array(std::size_t runs, std::size_t factors, std::uint64_t work,
                     Task& task);

// [X X; X -X]
Draft doubled_array(std::size_t runs, std::size_t factors, std::uint64_t work,
                    Task& task) {
  const std::size_t least = (factors + 1) / 2;
  const std::size_t most = std::min(factors, even_odd_room(runs / 2));
  const Draft half = even_odd_array(
      runs / 2, least + task.random.below(most - least + 1), work, task);
  Draft array = {{}, {}, "the double of " + half.origin};
  if (!half.group.cycles.empty())
    array.group = elementary_group(2 * half.group.size());
  for (const Column& cells : half.columns) {
    for (const bool flips : {false, true})
      array.columns.push_back(twice(cells, flips));
  }
  return array;
}

// The factor that tells the halves apart is in no word of four.
Draft concatenated_array(std::size_t runs, std::size_t factors,
                         std::uint64_t work, Task& task) {
  const bool is_folded =
      factors - 1 > even_odd_room(runs / 2) || task.random.one_in(4);
  const auto half = [&] {
    if (!is_folded)
      return even_odd_array(runs / 2, factors - 1, work / 4, task).columns;
    Columns columns =
        cut_to(factors - 1, folded_matrix(runs / 2, task), work / 4, task)
            .columns;
    // A run of a fold-over stands for its mirror image.
    for (Column& cells : columns) {
      for (std::size_t row = 0; row < runs / 4; ++row)
        cells[row] = cells[2 * row];
      cells.resize(runs / 4);
    }
    return columns;
  };
  const std::uint64_t end = task.spent() + work;
  Draft array = {half(), is_folded ? elementary_group(2) : Group(),
                 "two concatenated arrays"};
  Columns lower = task.random.one_in(2) ? array.columns : half();
  task.random.shuffle(lower);
  align_columns(array.columns, lower, end - std::min(end, task.spent()), task);
  for (std::size_t j = 0; j < lower.size(); ++j) {
    Column& cells = array.columns[j];
    cells.insert(cells.end(), lower[j].begin(), lower[j].end());
    if (is_folded) cells = twice(cells, true);
  }
  array.columns.emplace_back(runs / 2, 0).resize(runs, 1);
  return array;
}

Draft even_odd_array(std::size_t runs, std::size_t factors, std::uint64_t work,
                     Task& task) {
  for (;;) {
    const std::uint32_t way = task.random.below(3);
    if (way == 0 && factors <= runs / 4 + 1)
      return concatenated_array(runs, factors, work, task);
    if (way == 1 && factors <= runs / 4 + 2)
      return cut_to(factors, four_copies(runs, task), work, task);
    if (way == 2 && factors <= 2 * even_odd_room(runs / 2)) {
      return cut_to(factors, doubled_array(runs, factors, work / 2, task),
                    work / 2, task);
    }
  }
}

}  // namespace

// Codes do better in a power of two, and symmetries with few factors.
void offer_even_odd_arrays(const Outline& outline, Sources& offers) {
  const std::size_t runs = outline.runs;
  const std::size_t factors = outline.factors_with(2).size();
  if (factors < outline.columns() || prime_of(runs) == 2 ||
      factors * factors <= runs || factors > even_odd_room(runs)) {
    return;
  }
  offers.push_back({"even-odd arrays",
                    [runs, factors](Task& task) {
                      return even_odd_array(runs, factors,
                                            task.budget() / 4 * 3, task);
                    },
                    kEvenOddTurns});
}

}  // namespace aberration
