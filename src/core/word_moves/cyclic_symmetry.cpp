#include "core/word_moves/cyclic_symmetry.h"

#include <algorithm>

namespace aberration {
namespace {

// The divisors of `number` up to `most`, ascending.
Levels divisors_up_to(std::uint32_t number, std::size_t most) {
  Levels divisors;
  for (std::uint32_t d = 1; d <= most; ++d) {
    if (number % d == 0) divisors.push_back(d);
  }
  return divisors;
}

void add_cycles(FactorSet columns, std::uint32_t levels, bool has_still_runs,
                CyclicSymmetry& symmetry, Random& random) {
  while (!columns.empty()) {
    const Levels lengths = divisors_up_to(symmetry.order, columns.size());
    const std::uint32_t length =
        random.one_in(8) ? random.pick(lengths) : lengths.back();
    // A run that stays needs a level that stays.
    const std::uint32_t free = levels - (has_still_runs ? 1 : 0);
    const Levels turns = divisors_up_to(symmetry.order / length, free);
    const std::uint32_t turn =
        random.one_in(4) ? random.pick(turns) : turns.back();
    symmetry.cycles.push_back({{columns.end() - length, columns.end()},
                               turn,
                               turn > 1 ? free / turn * turn : 0});
    columns.resize(columns.size() - length);
  }
}

// Gives each free cell of the cycle the rarest level. False if they end uneven.
bool fill_cycle(const Outline& outline, std::uint32_t index,
                CyclicSymmetry& symmetry, Random& random) {
  const CyclicSymmetry::ColumnCycle& cycle = symmetry.cycles[index];
  const std::uint32_t first = cycle.columns[0];
  std::vector<std::uint32_t> moving;
  for (std::uint32_t run = 0; run < symmetry.moving_runs; ++run) {
    if (run % symmetry.order < cycle.columns.size()) moving.push_back(run);
  }
  random.shuffle(moving);
  for (std::uint32_t run = symmetry.moving_runs; run < outline.runs; ++run) {
    moving.push_back(run);
  }
  std::vector<std::uint32_t> counts(outline.levels[first]);
  for (const std::uint32_t run : moving) {
    const std::size_t lowest = run < symmetry.moving_runs ? 0 : cycle.turning;
    const auto rarest = static_cast<std::uint32_t>(
        std::min_element(counts.begin() + lowest, counts.end()) -
        counts.begin());
    symmetry.free_cells.push_back({index, run});
    symmetry.for_each_image(
        {index, run}, rarest,
        [&](std::uint32_t column, std::uint32_t own, std::uint32_t level) {
          symmetry.columns[column][own] = static_cast<std::uint8_t>(level);
          counts[level] += column == first ? 1 : 0;
        });
  }
  const auto [fewest, most] = std::minmax_element(counts.begin(), counts.end());
  return *most - *fewest <= 1;
}

}  // namespace

std::optional<CyclicSymmetry> random_symmetry(const Outline& outline,
                                              std::uint32_t order,
                                              Random& random) {
  const auto runs = static_cast<std::uint32_t>(outline.runs);
  CyclicSymmetry symmetry = {order,
                             runs / order * order,
                             {},
                             {},
                             Columns(outline.columns(), Column(runs))};
  while (4 * (runs - symmetry.moving_runs + order) <= runs &&
         random.one_in(4)) {
    symmetry.moving_runs -= order;
  }
  const bool has_still_runs = symmetry.moving_runs < runs;
  for (const std::uint32_t s : outline.distinct_levels()) {
    add_cycles(outline.factors_with(s), s, has_still_runs, symmetry, random);
  }
  if (outline.blocked) {
    add_cycles({static_cast<std::uint32_t>(outline.factors())},
               outline.levels.back(), has_still_runs, symmetry, random);
  }
  for (std::uint32_t index = 0; index < symmetry.cycles.size(); ++index) {
    if (!fill_cycle(outline, index, symmetry, random)) return std::nullopt;
  }
  return symmetry;
}

}  // namespace aberration
