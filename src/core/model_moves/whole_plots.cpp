#include "core/model_moves/model_moves.h"

#include <algorithm>

#include "core/base/error.h"

namespace aberration {
namespace {

std::vector<bool> hard_flags(const Request& request) {
  std::vector<bool> flags(request.factors());
  for (const std::uint32_t factor : request.layout.hard_factors()) {
    flags[factor] = true;
  }
  return flags;
}

bool mend_run(const Request& request, const std::vector<bool>& is_fixed,
              Columns& columns, std::size_t run, Work& work) {
  Column levels;
  for (const Exclusion& exclusion : request.exclusions) {
    if (exclusion.allows(columns, run)) continue;
    read_run(columns, run, levels);
    work.spend(exclusion.mending_cost());
    if (!exclusion.mend(levels, run, is_fixed, work.random)) return false;
    for (const std::uint32_t j : exclusion.factors) columns[j][run] = levels[j];
  }
  return true;
}

// If it fails, the columns are spoilt.
bool set_plot(const Request& request, std::uint32_t factor, const RunList& plot,
              std::uint8_t level, Columns& columns, Work& work) {
  if (plot[0] < request.kept_runs()) return false;
  std::vector<bool> is_fixed = hard_flags(request);
  is_fixed[factor] = true;
  for (const std::uint32_t run : plot) {
    columns[factor][run] = level;
    if (!mend_run(request, is_fixed, columns, run, work)) return false;
  }
  return true;
}

Column random_column(const Request& request, std::uint32_t factor,
                     std::uint32_t s, const std::vector<RunList>& cells,
                     Random& random) {
  const Column& kept = request.kept[factor];
  Column column(request.runs);
  if (request.layout.is_hard(factor)) {
    const Groups& plots = request.layout.plots[factor];
    const Column levels = filled_evenly({}, group_count(plots), s, random);
    for (std::size_t run = 0; run < request.runs; ++run) {
      column[run] = run < kept.size() ? kept[run] : levels[plots[run]];
    }
    return column;
  }
  // Each cell takes whole sets of levels, then the rarest so far.
  Column spares;
  for (const RunList& cell : cells) {
    Column own;
    for (const std::uint32_t run : cell) {
      if (run < kept.size()) own.push_back(kept[run]);
    }
    if (own.empty()) {
      const std::size_t before = spares.size();
      spares = filled_evenly(spares, before + cell.size() % s, s, random);
      own = filled_evenly({}, cell.size() / s * s, s, random);
      own.insert(own.end(), spares.begin() + before, spares.end());
      random.shuffle(own);
    } else {
      own = filled_evenly(own, cell.size(), s, random);
    }
    for (std::size_t i = 0; i < cell.size(); ++i) column[cell[i]] = own[i];
  }
  return column;
}

// The first run of a whole plot decides its level. If the units of a plot
// differ in what they allow, a later run may send it back to draw again.
bool settle_runs(const Request& request, Columns& columns, Work& work) {
  std::vector<std::vector<RunList>> plots(request.factors());
  const FactorSet hard = request.layout.hard_factors();
  for (const std::uint32_t factor : hard) {
    plots[factor] = members_of(request.layout.plots[factor]);
  }
  const auto first_of = [&](std::uint32_t factor, std::size_t run) {
    return plots[factor][request.layout.plots[factor][run]][0];
  };
  std::vector<bool> is_fixed(request.factors());
  std::vector<std::size_t> failures(request.runs);
  for (std::size_t run = request.kept_runs(); run < request.runs;) {
    for (const std::uint32_t factor : hard) {
      const std::uint32_t first = first_of(factor, run);
      columns[factor][run] = columns[factor][first];
      is_fixed[factor] = first < run;
    }
    if (mend_run(request, is_fixed, columns, run, work)) {
      ++run;
      continue;
    }
    if (!request.has_local_exclusion() || ++failures[run] > kFillingAttempts)
      return false;
    const std::uint32_t factor = work.random.pick(hard);
    const std::uint32_t first = first_of(factor, run);
    if (first < request.kept_runs()) continue;
    columns[factor][first] =
        static_cast<std::uint8_t>(work.random.below(request.levels[factor]));
    work.spend(20 * (run - first + 1) * columns.size());
    run = first;
  }
  return true;
}

// The runs that are not kept, shuffled.
RunList new_runs(const Request& request, Random& random) {
  RunList runs = random.order(request.runs - request.kept_runs());
  for (std::uint32_t& run : runs) run += request.kept_runs();
  return runs;
}

// The copies of an entry go to the outermost blocks in turn.
Columns dealt_entries(const Request& request, Random& random) {
  const RunList points = points_of(request.given);
  const Groups turns = random.order(request.model->entries());
  RunList from = new_runs(request, random);
  std::stable_sort(from.begin(), from.end(), [&](std::size_t a, std::size_t b) {
    const Groups& entries = request.model->points()->entries;
    return turns[entries[points[a]]] < turns[entries[points[b]]];
  });
  const Groups blocks = request.layout.blockings.empty()
                            ? Groups(request.runs)
                            : request.layout.blockings[0].blocks;
  RunList to = new_runs(request, random);
  Vector sizes(group_count(blocks));
  Vector places(request.runs);
  for (const std::uint32_t run : to)
    places[run] = sizes[blocks[run]]++ + random.share();
  std::stable_sort(to.begin(), to.end(), [&](std::size_t a, std::size_t b) {
    return places[a] / sizes[blocks[a]] < places[b] / sizes[blocks[b]];
  });
  return moved_runs(request.given, from, to);
}

}  // namespace

Columns random_runs(const Request& request, Work& work) {
  if (request.model->entries() > 0) return dealt_entries(request, work.random);
  if (!request.given.empty()) {
    return moved_runs(request.given, work.random.order(request.runs),
                      first_set(request.runs));
  }
  if (request.has_candidates()) {
    Columns columns = request.kept;
    for (Column& cells : columns) cells.resize(request.runs);
    redraw_points(request, new_runs(request, work.random), columns, work);
    return columns;
  }
  const std::vector<RunList> cells = members_of(request.layout.cells_before(
      request.layout.stages() > 1 ? 1 : 0, request.runs));
  Columns columns(request.factors());
  for (std::size_t attempt = 0; attempt < kFillingAttempts; ++attempt) {
    for (std::uint32_t j = 0; j < columns.size(); ++j) {
      const Column levels = levels_in_use(request, j);
      columns[j] = random_column(request, j, levels.size(), cells, work.random);
      for (std::uint8_t& cell : columns[j]) cell = levels[cell];
      // Plots that cross can rule out each other's levels, but not if they all
      // have the same.
      if (2 * attempt >= kFillingAttempts && request.layout.is_hard(j) &&
          request.exclusion_of(j) != nullptr) {
        std::fill(columns[j].begin() + request.kept_runs(), columns[j].end(),
                  columns[j].back());
      }
    }
    work.spend(20 * request.runs * columns.size());
    if (settle_runs(request, columns, work)) return columns;
  }
  throw Error("argument",
              "No settings of the hard factors were found that `exclude` "
              "allows in all whole plots.\nEase `exclude`, or `hard`.");
}

void shake(const Request& request, Columns& columns, Work& work) {
  Random& random = work.random;
  const FactorSet hard = request.layout.hard_factors();
  const std::size_t open = request.runs - request.kept_runs();
  if (request.has_candidates()) {
    RunList runs = new_runs(request, random);
    runs.resize(std::min<std::size_t>(open, 1 + random.below(2 + open / 4)));
    redraw_points(request, runs, columns, work);
    return;
  }
  const bool moves_plots = !hard.empty() && !random.one_in(4);
  const std::size_t count =
      1 + random.below(moves_plots ? 2 : 2 + open * columns.size() / 16);
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t factor =
        moves_plots ? random.pick(hard) : random.below(columns.size());
    const auto plot_at = [&](std::uint32_t run) {
      if (!request.layout.is_hard(factor)) return RunList{run};
      const Groups& plots = request.layout.plots[factor];
      return members_of(plots)[plots[run]];
    };
    const RunList plot = plot_at(request.kept_runs() + random.below(open));
    const RunList other = plot_at(request.kept_runs() + random.below(open));
    const std::uint32_t s = request.levels[factor];
    const std::uint8_t own = columns[factor][plot[0]];
    const std::uint8_t theirs = columns[factor][other[0]];
    Columns changed = columns;
    const bool is_allowed =
        own != theirs && random.one_in(2)
            ? set_plot(request, factor, plot, theirs, changed, work) &&
                  set_plot(request, factor, other, own, changed, work)
            : set_plot(request, factor, plot,
                       (own + 1 + random.below(s - 1)) % s, changed, work);
    if (is_allowed) columns = std::move(changed);
    work.spend(500 + columns.size() * (30 + request.runs / 16));
  }
}

void improve_plots(const ModelScale& scale, Columns& columns, Work& work) {
  const Request& request = scale.request();
  double best = scale.stage(0).merit(columns, work);
  for (const std::uint32_t factor : request.layout.hard_factors()) {
    for (const RunList& plot : members_of(request.layout.plots[factor])) {
      std::vector<std::uint32_t> levels =
          work.random.order(request.levels[factor]);
      levels.resize(std::min(levels.size(), kLevelsPerPlot));
      for (const std::uint32_t level : levels) {
        if (level == columns[factor][plot[0]]) continue;
        Columns changed = columns;
        if (!set_plot(request, factor, plot, level, changed, work)) continue;
        const double merit = scale.stage(0).merit(changed, work);
        if (merit <= best + kEqualMerit) continue;
        best = merit;
        columns = std::move(changed);
      }
    }
  }
}

bool fill_plots(const ModelScale& scale, Columns& columns) {
  const Request& request = scale.request();
  const Layout& layout = request.layout;
  if (layout.holds_plots(columns)) return true;
  if (request.kept_runs() > 0) return false;
  FactorSet hard = layout.hard_factors();
  std::stable_sort(hard.begin(), hard.end(), [&](std::size_t a, std::size_t b) {
    return group_count(layout.plots[a]) < group_count(layout.plots[b]);
  });
  Columns keys;
  for (const std::uint32_t factor : hard) keys.push_back(columns[factor]);
  columns = moved_runs(columns, sorted_by_keys(keys, request.runs),
                       scale.grid().order);
  return layout.holds_plots(columns);
}

}  // namespace aberration
