// Adding each element of the field to each row of a difference scheme gives an
// orthogonal array, and leaves room for columns that depend on the row alone.

#include <algorithm>
#include <memory>

#include "core/algebra/difference_schemes.h"
#include "core/constructions/constructions.h"
#include "core/word_moves/selection.h"
#include "core/word_moves/swap_search.h"

namespace aberration {
namespace {

Draft developed_scheme(const Outline& outline, const DifferenceSchemes& schemes,
                       Task& task) {
  const auto s = static_cast<std::uint32_t>(schemes.field().size());
  Draft draft = {Columns(outline.columns()), elementary_group(s),
                 s == 2 ? "the fold-over of a two-level array"
                        : "a developed difference scheme"};
  Columns scheme = schemes.scheme(outline.runs / s, task);
  Shelf shelf = {outline.factors_with(s), {}};
  // A factor may do better as a function of the row.
  shelf.columns.resize(std::min(
      scheme.size(), shelf.columns.size() - (task.random.one_in(3) ? 1 : 0)));
  scheme.resize(std::min(scheme.size(),
                         std::max(shelf.columns.size(),
                                  affordable_options(outline, draft.group))));
  shelf.options = schemes.developed(scheme);
  task.spend(10 * scheme.size() * outline.runs);
  select_columns(outline, {shelf}, task.budget() / 2, draft, task);
  return draft;
}

}  // namespace

void offer_developed_schemes(const Outline& outline, Sources& offers) {
  for (const std::uint32_t s : outline.distinct_levels()) {
    if (prime_of(s) == 0 || outline.runs % (std::size_t{s} * s) != 0 ||
        outline.factors_with(s).size() < 3 ||
        !suits(outline, elementary_group(s))) {
      continue;
    }
    const auto schemes =
        std::make_shared<const DifferenceSchemes>(s, outline.runs / s);
    offers.push_back({"difference schemes", [&outline, schemes](Task& task) {
                        return developed_scheme(outline, *schemes, task);
                      }});
  }
}

}  // namespace aberration
