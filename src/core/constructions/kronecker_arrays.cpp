// Each row of a Hadamard matrix times all elements of a group of bit vectors.
// A column is a linear map of the element, whose first bit is flipped where one
// column of the matrix has a 1. That multiplies the two-level factors of a
// small array with four or eight levels, and keeps its strength.

#include <algorithm>
#include <set>

#include "core/algebra/hadamard.h"
#include "core/constructions/constructions.h"
#include "core/word_moves/selection.h"
#include "core/word_moves/swap_search.h"

namespace aberration {
namespace {

// If the design `is_folded`, every map changes with the first bit.
Shelf kronecker_shelf(const Outline& outline, std::uint32_t s,
                      const Group& group, const Columns& matrix, bool is_folded,
                      Task& task) {
  Shelf shelf = {outline.factors_with(s), {}};
  const std::size_t most = affordable_options(outline, group);
  const std::size_t draws = s == 2 ? 8 * group.size() : kManyLevelDraws;
  std::set<Column> maps;
  for (std::size_t draw = 0; draw < draws; ++draw) {
    const Column cosets = random_cosets(group, s, task.random);
    if (!is_folded || cosets[1] != 0) maps.insert(cosets);
    task.spend(300 + 20 * group.size());
  }
  // For factors with more levels, a column of the matrix each is enough.
  const std::size_t used =
      s == 2 ? matrix.size() : std::min(matrix.size(), shelf.columns.size());
  for (std::size_t j = 0; j < used; ++j) {
    for (const Column& cosets : maps) {
      if (shelf.options.size() == most || (j > 0 && cosets[1] == 0)) continue;
      Column& cells = shelf.options.emplace_back();
      for (const std::uint8_t flip : matrix[j]) {
        for (std::size_t g = 0; g < cosets.size(); ++g)
          cells.push_back(cosets[g ^ flip]);
      }
      task.spend(2 * outline.runs);
    }
  }
  return shelf;
}

Draft kronecker_array(const Outline& outline, const Group& group, Task& task) {
  const Columns matrix = hadamard_matrix(outline.runs / group.size(), task);
  Columns normalised = matrix;
  for (Column& column : normalised) {
    for (std::size_t row = 0; row < column.size(); ++row)
      column[row] ^= matrix[0][row];
  }
  const bool is_folded = !task.random.one_in(4);
  std::vector<Shelf> shelves;
  for (const std::uint32_t s : outline.distinct_levels()) {
    if (group.size() % s != 0) continue;
    Shelf shelf =
        kronecker_shelf(outline, s, group, normalised, is_folded, task);
    if (!shelf.options.empty()) shelves.push_back(std::move(shelf));
  }
  Draft draft = {Columns(outline.columns()), group,
                 "the product of a regular fraction and a Hadamard matrix"};
  select_columns(outline, shelves, task.budget(), draft, task);
  return draft;
}

}  // namespace

void offer_kronecker_arrays(const Outline& outline, Sources& offers) {
  std::uint32_t most_levels = 0;
  for (const std::uint32_t s : outline.distinct_levels()) {
    if (prime_of(s) == 2) most_levels = s;
  }
  if (most_levels < 4 || outline.factors_with(2).size() < 6) return;
  for (std::size_t size = most_levels;
       size <= kMaxKroneckerGroup && outline.runs % (4 * size) == 0;
       size *= 2) {
    const Group group = elementary_group(size);
    if (!has_hadamard_matrix(outline.runs / size) || !suits(outline, group))
      continue;
    offers.push_back({"Kronecker products", [&outline, group](Task& task) {
                        return kronecker_array(outline, group, task);
                      }});
  }
}

}  // namespace aberration
