// Adding each element of the field to each row of a difference scheme gives an
// orthogonal array, and leaves room for columns that depend on the row alone.

#include <algorithm>
#include <memory>

#include "core/algebra/difference_schemes.h"
#include "core/constructions/constructions.h"
#include "core/search/selection.h"
#include "core/search/swap_search.h"

namespace aberration {
namespace {

Draft developed_scheme(const Request& request, const DifferenceSchemes& schemes,
                       Task& task) {
  const auto s = static_cast<std::uint32_t>(schemes.field().size());
  Draft draft = {Columns(request.columns()), elementary_group(s),
                 s == 2 ? "the fold-over of a two-level array"
                        : "a developed difference scheme"};
  Columns scheme = schemes.scheme(request.runs / s, task);
  Shelf shelf = {request.factors_with(s), {}};
  // A factor may do better as a function of the row.
  shelf.columns.resize(std::min(
      scheme.size(), shelf.columns.size() - (task.random.one_in(3) ? 1 : 0)));
  scheme.resize(std::min(scheme.size(),
                         std::max(shelf.columns.size(),
                                  affordable_options(request, draft.group))));
  shelf.options = schemes.developed(scheme);
  task.spend(10 * scheme.size() * request.runs);
  select_columns(request, {shelf}, task.budget() / 2, draft, task);
  return draft;
}

}  // namespace

void offer_developed_schemes(const Request& request, Constructions& offers) {
  for (const std::uint32_t s : request.distinct_levels()) {
    if (prime_of(s) == 0 || request.runs % (std::size_t{s} * s) != 0 ||
        request.factors_with(s).size() < 3 ||
        !suits(request, elementary_group(s))) {
      continue;
    }
    const auto schemes =
        std::make_shared<const DifferenceSchemes>(s, request.runs / s);
    offers.emplace_back([&request, schemes](Task& task) {
      return developed_scheme(request, *schemes, task);
    });
  }
}

}  // namespace aberration
