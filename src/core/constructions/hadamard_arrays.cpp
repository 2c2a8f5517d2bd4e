// Two-level columns from Hadamard matrices: of the size wanted, of a size that
// is up to two runs off, or of twice the size for a supersaturated design.

#include <algorithm>
#include <memory>
#include <set>
#include <string>

#include "core/algebra/difference_schemes.h"
#include "core/constructions/constructions.h"
#include "core/search/selection.h"

namespace aberration {
namespace {

Column sum_of_bits(const Column& a, const Column& b) {
  Column sum(a.size());
  for (std::size_t run = 0; run < a.size(); ++run) {
    sum[run] = a[run] ^ b[run] ^ a[0] ^ b[0];
  }
  return sum;
}

// Any one column, added to the others, leaves an orthogonal array.
Columns hadamard_array(const DifferenceSchemes& schemes, std::size_t runs,
                       Task& task) {
  Columns matrix = schemes.scheme(runs, task);
  for (Column& column : matrix) column = sum_of_bits(column, matrix.back());
  matrix.pop_back();
  return matrix;
}

// Two columns whose sum is a third make a four-level column, in place of all
// three.
Columns four_level_columns(const Columns& array, std::size_t most, Task& task) {
  const std::set<Column> known(array.begin(), array.end());
  Columns found;
  for (std::size_t a = 0; a < array.size() && found.size() < most; ++a) {
    for (std::size_t b = 0; b < array.size() && found.size() < most; ++b) {
      if (array[b] <= array[a]) continue;
      Column cells = sum_of_bits(array[a], array[b]);
      task.spend(100 + cells.size());
      if (cells <= array[b] || known.count(cells) == 0) continue;
      for (std::size_t run = 0; run < cells.size(); ++run) {
        cells[run] =
            static_cast<std::uint8_t>(2 * array[a][run] + array[b][run]);
      }
      found.push_back(std::move(cells));
    }
  }
  return found;
}

// Drops the last run, or adds up to two that keep the columns balanced.
void resize_runs(Columns& array, std::size_t runs, Random& random) {
  for (Column& column : array) {
    column.resize(std::min(runs, column.size()));
    column = filled_evenly(column, runs, 2, random);
  }
}

// A draft with as many two-level factors as the array has room for.
Draft draft_from(const Request& request, Columns array,
                 const std::string& origin, Task& task) {
  const std::size_t affordable = affordable_options(request, {});
  Shelf twos = {request.factors_with(2), {}};
  Shelf fours = {request.factors_with(4), {}};
  if (!fours.columns.empty() && request.runs % 8 == 0) {
    fours.options = four_level_columns(array, affordable, task);
  }
  twos.columns.resize(std::min(twos.columns.size(), array.size()));
  fours.columns.resize(std::min(fours.columns.size(), fours.options.size()));
  array.resize(
      std::min(array.size(), std::max(affordable, twos.columns.size())));
  twos.options = std::move(array);
  std::vector<Shelf> shelves = {twos};
  if (!fours.columns.empty()) shelves.push_back(fours);
  Draft draft = {Columns(request.columns()), {}, origin};
  select_columns(request, shelves, task.budget() / 2, draft, task);
  return draft;
}

}  // namespace

void offer_hadamard_arrays(const Request& request, Constructions& offers) {
  const std::size_t runs = request.runs;
  const std::size_t twos = request.factors_with(2).size();
  if (twos < 3 || 2 * twos < request.factors()) return;
  const auto schemes = std::make_shared<const DifferenceSchemes>(2, 2 * runs);
  const auto matrix_of = [&](std::size_t order) {
    return std::string(schemes->width(order) == order ? "a" : "a partial") +
           " Hadamard matrix";
  };
  const std::size_t order = (runs + 1) / 4 * 4;
  if (order > 0) {
    const std::string origin = "columns of " + matrix_of(order) +
                               (order == runs ? "" : " of nearly that size");
    offers.emplace_back([&request, schemes, order, origin](Task& task) {
      Columns array = hadamard_array(*schemes, order, task);
      resize_runs(array, request.runs, task.random);
      return draft_from(request, std::move(array), origin, task);
    });
  }
  if (twos >= runs && runs % 2 == 0) {
    const std::string origin = "half the runs of " + matrix_of(2 * runs);
    offers.emplace_back([&request, schemes, origin](Task& task) {
      const Columns array = hadamard_array(*schemes, 2 * request.runs, task);
      return draft_from(request, half_of(array, 0), origin, task);
    });
  }
}

}  // namespace aberration
