// Arrays of strength 2 for requests that leave a search little room.

#include <algorithm>
#include <memory>

#include "core/algebra/subspaces.h"
#include "core/constructions/constructions.h"
#include "core/constructions/replacement.h"
#include "core/word_moves/selection.h"

namespace aberration {
namespace {

Draft replaced_array(const Outline& outline, const Replacements& replacements,
                     Task& task) {
  Replacements::Array array = replacements.draw(task);
  Draft draft = {
      Columns(outline.columns()),
      {},
      array.has_stored_part
          ? "an array that builds on a stored one"
          : "smaller arrays in place of the columns of a larger one"};
  if (outline.blocked) {
    Columns& options = array.columns[outline.levels.back()];
    task.random.shuffle(options);
    if (!options.empty()) {
      draft.columns.back() = options.back();
      options.pop_back();
    }
  }
  std::vector<Shelf> shelves;
  for (auto& [s, options] : array.columns) {
    FactorSet columns = outline.factors_with(s);
    columns.resize(std::min(columns.size(), options.size()));
    task.random.shuffle(options);
    options.resize(
        std::min(options.size(),
                 std::max(columns.size(), affordable_options(outline, {}))));
    if (!columns.empty()) shelves.push_back({columns, std::move(options)});
  }
  select_columns(outline, shelves, task.budget() / 2, draft, task);
  return draft;
}

// Hadamard matrices and codes saturate these sizes, and replacements would only
// crowd them out.
bool has_own_family(const Outline& outline) {
  const std::uint32_t s = outline.levels[0];
  return static_cast<std::size_t>(
             std::count(outline.levels.begin(), outline.levels.end(), s)) ==
             outline.columns() &&
         (s == 2 || prime_of(outline.runs) == s);
}

bool has_several_dimensions(const Outline& outline) {
  const std::uint32_t prime = prime_of(outline.runs);
  const auto is_power = [&](std::uint32_t s) {
    return prime_of(s) == prime && s < outline.runs;
  };
  return prime != 0 &&
         std::all_of(outline.levels.begin(), outline.levels.end(), is_power) &&
         *std::max_element(outline.levels.begin(), outline.levels.end()) >
             prime;
}

}  // namespace

void offer_packed_arrays(const Outline& outline, Sources& offers,
                         Context& context) {
  const std::size_t parameters = outline.parameters();
  if (parameters > outline.runs || has_own_family(outline) ||
      parameters * kMaxRunsPerParameter < outline.runs) {
    return;
  }
  const auto replacements = std::make_shared<const Replacements>(
      outline.levels, outline.runs, context);
  const std::size_t missing = parameters - 1 - replacements->most_degrees();
  // A search completes the rest.
  if (4 * missing < parameters) {
    offers.push_back({"replacement", [&outline, replacements](Task& task) {
                        return replaced_array(outline, *replacements, task);
                      }});
  }
  if (!has_several_dimensions(outline)) return;
  offers.push_back({"packed subspaces",
                    [&outline](Task& task) {
                      return Draft{
                          subspace_columns(outline.levels, outline.runs, task),
                          {prime_factors(outline.runs)},
                          "a regular fraction of packed subspaces"};
                    },
                    missing > 0 ? kSubspaceTries : 1});
}

}  // namespace aberration
