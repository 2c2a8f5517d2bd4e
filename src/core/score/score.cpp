#include "core/score/score.h"

#include <algorithm>

#include "core/score/pair_costs.h"

namespace aberration {
namespace {

int compare_merit(double a, double b) {
  return a > b + kEqualMerit ? -1 : b > a + kEqualMerit ? 1 : 0;
}

}  // namespace

int compare(const Score& a, const Score& b) {
  int order = compare_merits(a, b);
  if (order == 0) order = compare_tables(a.tables, b.tables);
  return order != 0 ? order : compare_words(a, b);
}

int compare_tables(const std::vector<Table>& a, const std::vector<Table>& b) {
  int order = 0;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()) && order == 0; ++i)
    order = compare_tables(a[i], b[i]);
  return order;
}

// An outer stage goes first only if it meets its bound. Small gains in it are
// not worth a loss in the last, by which the plan is analysed.
int compare_merits(const Score& a, const Score& b) {
  if (a.is_singular != b.is_singular) return a.is_singular ? 1 : -1;
  if (a.clarity != b.clarity) return a.clarity < b.clarity ? -1 : 1;
  if (a.stages_at_bound != b.stages_at_bound) {
    return a.stages_at_bound > b.stages_at_bound ? -1 : 1;
  }
  const int order =
      a.merits.empty() ? 0 : compare_merit(a.merits.back(), b.merits.back());
  return order != 0 ? order : compare_stages(a, b);
}

int compare_words(const Score& a, const Score& b) {
  if (a.words.empty() || b.words.empty()) return 0;
  for (std::size_t i = 0; i < std::min(a.aliasing.size(), b.aliasing.size());
       ++i) {
    if (const int order = compare_merit(b.aliasing[i], a.aliasing[i]))
      return order;
  }
  if (a.words != b.words) return a.words < b.words ? -1 : 1;
  if (a.block_words == b.block_words) return 0;
  return a.block_words < b.block_words ? -1 : 1;
}

int compare_stages(const Score& a, const Score& b) {
  if (a.is_singular != b.is_singular) return a.is_singular ? 1 : -1;
  if (a.clarity != b.clarity) return a.clarity < b.clarity ? -1 : 1;
  int order = 0;
  for (std::size_t stage = 0; stage < a.merits.size() && order == 0; ++stage) {
    order = compare_merit(a.merits[stage], b.merits[stage]);
  }
  return order;
}

std::size_t scored_order(const Outline& outline) {
  const double profiles = profile_count(kinds_of(outline));
  if (profiles * static_cast<double>(outline.max_order) <= 5000) {
    return outline.max_order;
  }
  return std::min<std::size_t>(outline.max_order,
                               profiles > kMaxProfiles ? 4 : 8);
}

WordCounts words_by_aim(const Outline& outline, const Columns& columns,
                        Context& context) {
  const std::vector<Aim> aims = aims_of(outline, scored_order(outline));
  const std::size_t order = aims.back().order;
  const Design design = design_of(columns, outline.levels);
  WordCounts all = gwlp(design, order, GwlpMethod::kAuto, context);
  if (!outline.blocked) return all;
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

std::uint64_t scoring_cost(const Outline& outline) {
  const std::uint64_t pairs = outline.runs * outline.runs / 2;
  const auto profiles = static_cast<std::uint64_t>(
      std::min(profile_count(kinds_of(outline)), static_cast<double>(pairs)));
  return 20000 + 4 * pairs + 100 * profiles * scored_order(outline);
}

bool is_behind(const Outline& outline, const Columns& columns,
               const WordCounts& rival, Context& context) {
  Outline part;
  part.runs = outline.runs;
  part.blocked = outline.blocked;
  part.max_order = strength_of(outline, rival) + 1;
  Columns present;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (columns[j].empty()) continue;
    part.levels.push_back(outline.levels[j]);
    present.push_back(columns[j]);
  }
  // Otherwise the aims of the two would differ.
  if ((outline.blocked && columns.back().empty()) ||
      present.size() <= part.max_order + 1) {
    return false;
  }
  WordCounts words = words_by_aim(part, present, context);
  words.resize(rival.size());
  return rival < words;
}

// The squared entries of X'X / n - I sum to 2 A_1 + 2 A_2 for balanced designs,
// and no eigenvalue of it reaches -1 if that is below 1.
bool is_singular(const Outline& outline, const Columns& columns,
                 const WordCounts& words, Work& work) {
  if (outline.is_supersaturated()) return false;
  const bool is_in_doubt =
      words[0] > 0 ||
      (words.size() < 2 ? outline.columns() > 1
                        : 2 * words[1] >= outline.runs * outline.runs);
  if (!is_in_doubt) return false;
  work.spend(estimability_cost(outline.levels, outline.runs));
  return !is_estimable(outline.levels, columns, work.context());
}

std::size_t strength_of(const Outline& outline, const WordCounts& words) {
  const std::vector<Aim> aims = aims_of(outline, outline.max_order);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] != 0) return aims[i].order - 1;
  }
  return aims[words.size() - 1].order;
}

}  // namespace aberration
