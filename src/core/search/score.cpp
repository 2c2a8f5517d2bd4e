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
  const Design design = design_of(columns, request.levels);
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

bool is_behind(const Request& request, const Columns& columns,
               const WordCounts& rival, Context& context) {
  Request part;
  part.runs = request.runs;
  part.blocked = request.blocked;
  part.max_order = strength_of(request, rival) + 1;
  Columns present;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (columns[j].empty()) continue;
    part.levels.push_back(request.levels[j]);
    present.push_back(columns[j]);
  }
  // Otherwise the aims of the two would differ.
  if ((request.blocked && columns.back().empty()) ||
      present.size() <= part.max_order + 1) {
    return false;
  }
  WordCounts words = words_by_aim(part, present, context);
  words.resize(rival.size());
  return rival < words;
}

// The squared entries of X'X / n - I sum to 2 A_1 + 2 A_2 for balanced designs,
// and no eigenvalue of it reaches -1 if that is below 1.
bool is_singular(const Request& request, const Columns& columns,
                 const WordCounts& words, Context& context) {
  if (request.parameters() > request.runs) return false;
  const bool is_in_doubt =
      words[0] > 0 ||
      (words.size() < 2 ? request.columns() > 1
                        : 2 * words[1] >= request.runs * request.runs);
  return is_in_doubt && !is_estimable(request.levels, columns, context);
}

std::size_t strength_of(const Request& request, const WordCounts& words) {
  const std::vector<Aim> aims = aims_of(request, request.max_order);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] != 0) return aims[i].order - 1;
  }
  return aims[words.size() - 1].order;
}

}  // namespace aberration
