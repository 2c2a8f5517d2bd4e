#include "core/search/model_walk.h"

#include <utility>

namespace aberration {
namespace {

// A walk ends after this many proposals per factor without a gain.
constexpr std::size_t kIdleProposals = 100;

}  // namespace

void walk_designs(const ModelScale& scale, const Vector& target,
                  const Proposal& propose, std::uint64_t length,
                  Columns& columns, Work& work) {
  const Request& request = scale.request();
  const std::uint64_t end = work.spent() + length;
  ModelScore score = scale.score(columns, work);
  Columns next;
  for (std::size_t idle = 0;
       work.spent() < end && idle < kIdleProposals * columns.size(); ++idle) {
    next = columns;
    work.spend(500 + columns.size() * (10 + request.runs / 4));
    if (!propose(next) || next == columns ||
        !request.layout.holds_plots(next) ||
        forbidden_runs(request, next, 1) > 0) {
      continue;
    }
    ModelScore own = scale.score(next, work);
    if (compare_d(own.log_d, score.log_d) == 0 && !own.is_singular() &&
        compare_d(own.log_d, target) <= 0) {
      scale.add_words(columns, score, work);
      scale.add_words(next, own, work);
    }
    const int order = compare(own, score);
    if (order > 0) continue;
    if (order < 0) idle = 0;
    std::swap(columns, next);
    score = std::move(own);
  }
}

bool reassign_factors(const Request& request, Columns& columns,
                      Random& random) {
  if (request.kept_runs() > 0) return false;
  const std::uint32_t factor = random.below(request.factors());
  const std::uint32_t s = request.levels[factor];
  const bool do_levels_matter = request.exclusion_of(factor) != nullptr ||
                                (s > 2 && request.model->degree(factor) > 0);
  if (!do_levels_matter || random.one_in(2)) {
    std::swap(columns[factor], columns[random.pick(request.factors_with(s))]);
    return true;
  }
  const std::vector<std::uint32_t> renamed = random.order(s);
  for (std::uint8_t& cell : columns[factor]) {
    cell = static_cast<std::uint8_t>(renamed[cell]);
  }
  return true;
}

}  // namespace aberration
