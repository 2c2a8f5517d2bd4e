#include "core/search/score.h"

#include <algorithm>

#include "core/search/pair_costs.h"

namespace aberration {

std::size_t scored_order(const Request& request) {
  const double profiles = profile_count(kinds_of(request));
  if (profiles * static_cast<double>(request.max_order) <= 5000) {
    return request.max_order;
  }
  return std::min<std::size_t>(request.max_order,
                               profiles > kMaxProfiles ? 4 : 8);
}

WordCounts words_by_aim(const Request& request, const Columns& columns,
                        Context& context) {
  const std::vector<Aim> aims = aims_of(request, scored_order(request));
  const std::size_t order = aims.back().order;
  Column cells;
  for (const Column& own : columns)
    cells.insert(cells.end(), own.begin(), own.end());
  const Design design({cells.data(), request.runs, &request.levels});
  WordCounts all = gwlp(design, order, GwlpMethod::kAuto, context);
  if (!request.blocked) return all;
  const WordCounts with_block = words_with_last(design, all, context);
  WordCounts words;
  for (const Aim& aim : aims) {
    const std::size_t k = aim.order - 1;
    words.push_back(aim.words == Aim::Words::kAll ? all[k]
                    : aim.words == Aim::Words::kWithBlock
                        ? with_block[k]
                        : all[k] - with_block[k]);
  }
  return words;
}

std::uint64_t scoring_cost(const Request& request) {
  const std::uint64_t pairs = request.runs * request.runs / 2;
  const auto profiles = static_cast<std::uint64_t>(
      std::min(profile_count(kinds_of(request)), static_cast<double>(pairs)));
  return 20000 + 4 * pairs + 100 * profiles * scored_order(request);
}

// The squared entries of X'X / n - I sum to 2 A_1 + 2 A_2 for balanced designs,
// and no eigenvalue of it reaches -1 if that is below 1.
bool could_be_singular(const Request& request, const WordCounts& words) {
  if (request.parameters() > request.runs) return false;
  if (words.size() < 2) return request.columns() > 1 || words[0] > 0;
  return words[0] > 0 || 2 * words[1] >= request.runs * request.runs;
}

}  // namespace aberration
