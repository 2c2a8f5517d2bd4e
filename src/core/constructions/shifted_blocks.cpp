// Blocks that each come from one run, by shifting every factor through all its
// levels. Main effects are then clear of the blocks, however many there are.
// Whole full factorials come first, and a search finds the other blocks.

#include <algorithm>
#include <memory>
#include <numeric>

#include "core/constructions/constructions.h"
#include "core/constructions/model_drafts.h"

namespace aberration {
namespace {

// The runs in as many copies of the full factorial as fit in whole blocks.
std::size_t runs_of_factorials(const Request& request, std::size_t block_size) {
  const double points = full_factorial_size(request.levels);
  if (points > static_cast<double>(request.runs)) return 0;
  return request.runs -
         request.runs % std::lcm(static_cast<std::size_t>(points), block_size);
}

// A run is followed by its shifts. Each copy goes through the levels in another
// order, so that its blocks hide other interactions.
void add_shifted_factorial(const Levels& levels, Columns& columns,
                           Random& random) {
  const auto points = static_cast<std::size_t>(full_factorial_size(levels));
  std::vector<std::vector<std::uint32_t>> orders;
  for (const std::uint32_t s : levels) orders.push_back(random.order(s));
  std::vector<bool> is_taken(points);
  for (std::size_t first = 0; first < points; ++first) {
    for (std::size_t point = first; !is_taken[point];) {
      is_taken[point] = true;
      std::size_t next = 0;
      for (std::size_t j = 0, place = 1; j < levels.size(); ++j) {
        const std::size_t level = point / place % levels[j];
        columns[j].push_back(static_cast<std::uint8_t>(orders[j][level]));
        next += (level + 1) % levels[j] * place;
        place *= levels[j];
      }
      point = next;
    }
  }
}

}  // namespace

void offer_shifted_blocks(const ModelScale& scale, Sources& offers) {
  const Request& request = scale.request();
  const std::vector<std::uint32_t>& radices = scale.grid().radices;
  // Plain blocks are a column in the search for arrays, which covers this.
  if (radices.size() < 2 || radices[0] == request.runs ||
      has_plain_blocks(request) || request.layout.variance_ratio ||
      !request.exclusions.empty() ||
      std::any_of(request.levels.begin(), request.levels.end(),
                  [&](std::uint32_t s) { return radices[0] % s != 0; })) {
    return;
  }
  const std::size_t whole = runs_of_factorials(request, radices[0]);
  const auto rest = std::make_shared<Outline>(request);
  rest->runs -= whole;
  offers.push_back(
      {"shifted blocks", [&scale, whole, rest](Task& task) {
         Columns columns(rest->columns());
         while (columns[0].size() < whole) {
           add_shifted_factorial(rest->levels, columns, task.random);
         }
         if (rest->runs > 0) {
           const Group shifts = {prime_factors(scale.grid().radices[0])};
           const Draft found = completed_by_words(
               *rest, {Columns(columns.size()), shifts, ""}, task);
           for (std::size_t j = 0; j < columns.size(); ++j) {
             columns[j].insert(columns[j].end(), found.columns[j].begin(),
                               found.columns[j].end());
           }
         }
         return Draft{moved_runs(columns, first_set(columns[0].size()),
                                 scale.grid().order),
                      {},
                      "blocks of shifted runs"};
       }});
}

}  // namespace aberration
