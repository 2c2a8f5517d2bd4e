#include "core/word_moves/avoid.h"

#include <algorithm>

namespace aberration {

void relabel_around_exclusions(const Outline& outline, Draft& draft,
                               Task& task) {
  Columns& columns = draft.columns;
  const auto is_missing = [](const Column& cells) { return cells.empty(); };
  if (outline.exclusions.empty() ||
      std::all_of(columns.begin(), columns.end(), is_missing)) {
    return;
  }
  draft.group = {};
  if (outline.kept_runs() > 0) return;
  FactorSet constrained;
  for (std::uint32_t factor = 0; factor < outline.factors(); ++factor) {
    if (outline.exclusion_of(factor) == nullptr) continue;
    if (is_missing(columns[factor])) return;
    constrained.push_back(factor);
  }
  std::size_t fewest = forbidden_runs(outline, columns, 1);
  for (std::size_t left = kRelabellingsPerFactor * constrained.size();
       left > 0 && fewest > 0; --left) {
    const std::uint32_t factor = task.random.pick(constrained);
    const std::uint32_t s = outline.levels[factor];
    const std::uint32_t partner = task.random.pick(outline.factors_with(s));
    if (is_missing(columns[partner])) continue;
    const Column before = columns[partner];
    const std::vector<std::uint32_t> renamed = task.random.order(s);
    for (std::uint8_t& cell : columns[partner]) {
      cell = static_cast<std::uint8_t>(renamed[cell]);
    }
    std::swap(columns[factor], columns[partner]);
    const std::size_t count = forbidden_runs(outline, columns, 1);
    task.spend(500 + outline.runs * (2 + 2 * constrained.size()));
    if (count <= fewest) {
      fewest = count;
    } else {
      std::swap(columns[factor], columns[partner]);
      columns[partner] = before;
    }
  }
}

std::uint64_t mend_forbidden_runs(const Outline& outline, Draft& draft,
                                  Random& random) {
  const std::size_t size = draft.group.size();
  std::uint64_t work = 0;
  bool has_changed = false;
  for (const Exclusion& exclusion : outline.exclusions) {
    bool was_given = false;
    for (const std::uint32_t factor : exclusion.factors) {
      Column& cells = draft.columns[factor];
      was_given = was_given || !cells.empty();
      if (!cells.empty()) continue;
      for (const std::uint8_t level :
           filled_evenly(outline.kept[factor], outline.runs / size,
                         outline.levels[factor], random)) {
        cells.insert(cells.end(), size, level);
      }
    }
    for (std::size_t run = 0; run < outline.runs; run += size) {
      if (exclusion.allows(draft.columns, run)) continue;
      exclusion.mend(draft.columns, run, random);
      work += exclusion.mending_cost();
      for (const std::uint32_t factor : exclusion.factors) {
        std::fill_n(&draft.columns[factor][run], size,
                    draft.columns[factor][run]);
      }
      has_changed = has_changed || was_given;
    }
  }
  if (has_changed) draft.origin += ", changed to avoid `exclude`";
  return work;
}

}  // namespace aberration
