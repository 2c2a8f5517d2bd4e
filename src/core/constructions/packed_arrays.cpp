// Arrays of strength 2 for requests that leave a search little room.

#include <algorithm>
#include <memory>

#include "core/algebra/subspaces.h"
#include "core/constructions/constructions.h"
#include "core/constructions/replacement.h"
#include "core/search/selection.h"

namespace aberration {
namespace {

// With more runs per parameter, searches find strength 2 themselves.
constexpr std::size_t kMaxRunsPerParameter = 4;

// So that even the shortest search tries a replacement.
constexpr std::size_t kMostOffersBefore = 7;

// A packing that nearly succeeds is singular, and earns no work by its score.
constexpr std::size_t kSubspaceTries = 12;

Draft replaced_array(const Request& request, const Replacements& replacements,
                     Task& task) {
  Replacements::Array array = replacements.draw(task);
  Draft draft = {
      Columns(request.columns()),
      {},
      array.has_stored_part
          ? "an array that builds on a stored one"
          : "smaller arrays in place of the columns of a larger one"};
  if (request.blocked) {
    Columns& options = array.columns[request.levels.back()];
    task.random.shuffle(options);
    if (!options.empty()) {
      draft.columns.back() = options.back();
      options.pop_back();
    }
  }
  std::vector<Shelf> shelves;
  for (auto& [s, options] : array.columns) {
    FactorSet columns = request.factors_with(s);
    columns.resize(std::min(columns.size(), options.size()));
    task.random.shuffle(options);
    options.resize(
        std::min(options.size(),
                 std::max(columns.size(), affordable_options(request, {}))));
    if (!columns.empty()) shelves.push_back({columns, std::move(options)});
  }
  select_columns(request, shelves, task.budget() / 2, draft, task);
  return draft;
}

// Hadamard matrices and codes saturate these sizes, and replacements would only
// crowd them out.
bool has_own_family(const Request& request) {
  const std::uint32_t s = request.levels[0];
  return static_cast<std::size_t>(
             std::count(request.levels.begin(), request.levels.end(), s)) ==
             request.columns() &&
         (s == 2 || prime_of(request.runs) == s);
}

bool has_several_dimensions(const Request& request) {
  const std::uint32_t prime = prime_of(request.runs);
  const auto is_power = [&](std::uint32_t s) {
    return prime_of(s) == prime && s < request.runs;
  };
  return prime != 0 &&
         std::all_of(request.levels.begin(), request.levels.end(), is_power) &&
         *std::max_element(request.levels.begin(), request.levels.end()) >
             prime;
}

}  // namespace

void offer_packed_arrays(const Request& request, Constructions& offers) {
  const std::size_t parameters = request.parameters();
  if (parameters > request.runs || has_own_family(request) ||
      parameters * kMaxRunsPerParameter < request.runs) {
    return;
  }
  const auto replacements =
      std::make_shared<const Replacements>(request.levels, request.runs);
  const std::size_t missing = parameters - 1 - replacements->most_degrees();
  // A search completes the rest.
  if (4 * missing < parameters) {
    offers.emplace(offers.begin() + std::min(offers.size(), kMostOffersBefore),
                   [&request, replacements](Task& task) {
                     return replaced_array(request, *replacements, task);
                   });
  }
  if (!has_several_dimensions(request)) return;
  offers.insert(
      offers.end(), missing > 0 ? kSubspaceTries : 1, [&request](Task& task) {
        return Draft{subspace_columns(request.levels, request.runs, task),
                     {prime_factors(request.runs)},
                     "a regular fraction of packed subspaces"};
      });
}

}  // namespace aberration
