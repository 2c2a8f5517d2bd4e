#include "core/constructions/constructions.h"

#include <string>

#include "core/search/swap_search.h"

namespace aberration {
namespace {

// The largest groups come first, since their searches are shortest.
void offer_symmetries(const Request& request, Constructions& offers) {
  const double points = full_factorial_size(request.levels);
  for (std::size_t size = request.runs / 2; size > 1; --size) {
    if (request.runs % size != 0 || static_cast<double>(size) > points)
      continue;
    for (const Group& group : groups_of_size(size, request.levels)) {
      if (!suits(request, group)) continue;
      offers.emplace_back([&request, group](Task& /*task*/) {
        return Draft{Columns(request.columns()), group,
                     "a search among designs with a symmetry of order " +
                         std::to_string(group.size())};
      });
    }
  }
}

}  // namespace

Constructions constructions_for(const Request& request) {
  if (request.regular) return {regular_fractions(request)};
  Constructions offers;
  if (request.kept_runs() > 0) {
    offer_fold_overs(request, offers);
  } else {
    offer_full_factorial(request, offers);
    offer_codes(request, offers);
    offer_hadamard_arrays(request, offers);
    offer_developed_schemes(request, offers);
    offer_kronecker_arrays(request, offers);
    offer_packed_arrays(request, offers);
    offer_symmetries(request, offers);
    offer_cyclic_symmetries(request, offers);
  }
  offers.emplace_back([&request](Task& /*task*/) {
    return Draft{Columns(request.columns()), {}, "a search from random runs"};
  });
  return offers;
}

}  // namespace aberration
