// Regular fractions for a model. The places of the layout are numbered by a
// group, and each column is a homomorphism of it, so any two terms or blocks
// are either orthogonal or aliased. A walk redraws one column at a time.

#include <numeric>

#include "core/constructions/model_drafts.h"

namespace aberration {
namespace {

bool redraw_column(const ModelScale& scale, const Group& group,
                   std::uint32_t factor, Column& cells, Task& task) {
  const Request& request = scale.request();
  const Column levels = levels_in_use(request, factor);
  cells.resize(request.runs);
  for (std::size_t draw = 0; draw < kDrawsPerHardColumn; ++draw) {
    const Column cosets = random_cosets(group, levels.size(), task.random);
    for (std::size_t place = 0; place < request.runs; ++place) {
      cells[scale.grid().order[place]] = levels[cosets[place]];
    }
    task.spend(200 + 8 * request.runs);
    if (!request.layout.is_hard(factor) ||
        is_fixed_within(request.layout.plots[factor], labels_of(cells))) {
      return true;
    }
  }
  return false;
}

}  // namespace

void offer_linear_columns(const ModelScale& scale, Sources& offers) {
  const Request& request = scale.request();
  if (scale.grid().radices.empty() || !request.exclusions.empty()) return;
  Group group;
  for (const std::uint32_t radix : scale.grid().radices) {
    for (const std::uint32_t prime : prime_factors(radix)) {
      group.cycles.push_back(prime);
    }
  }
  std::size_t product = 1;
  for (std::uint32_t j = 0; j < request.factors(); ++j) {
    const std::size_t s = levels_in_use(request, j).size();
    if (request.runs % s != 0 || request.model->degree(j) > 1) return;
    product = std::gcd(product * s, request.runs);
  }
  // That many different runs are the most that a fraction can have.
  if (product <= request.model->columns()) return;
  offers.push_back(
      {"regular fractions for a model",
       [&scale, &request, group](Task& task) -> Draft {
         Draft draft = {Columns(request.factors()), {}, "a regular fraction"};
         for (std::uint32_t j = 0; j < request.factors(); ++j) {
           if (!redraw_column(scale, group, j, draft.columns[j], task)) {
             return {};
           }
         }
         const Proposal propose = [&](Columns& next) {
           if (task.random.one_in(4)) {
             return reassign_factors(request, next, task.random);
           }
           const std::uint32_t j = task.random.below(request.factors());
           return redraw_column(scale, group, j, next[j], task);
         };
         walk_designs(scale, propose, task.budget(), draft.columns, task);
         return draft;
       }});
}

}  // namespace aberration
