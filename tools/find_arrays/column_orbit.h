// A column with all its images under a symmetry. Its stabiliser permutes its
// levels, so one level is free for each of the stabiliser's orbits of runs.

#pragma once

#include <memory>

#include "symmetry.h"

namespace find_arrays {

struct RunOrbit {
  // The first is the base run. Each comes with an element that leads to it.
  Numbers runs;
  Numbers movers;
  // For each orbit of levels, those that the base run may have.
  std::vector<Numbers> allowed;
};

struct ColumnShape {
  int levels;
  int images;
  Action on_levels;
  std::vector<RunOrbit> orbits;
};

struct ColumnOrbit {
  std::shared_ptr<const ColumnShape> shape;
  std::vector<std::uint8_t> cells;

  int degrees() const { return shape->images * (shape->levels - 1); }

  void write(const RunOrbit& orbit, int level) {
    for (std::size_t i = 0; i < orbit.runs.size(); ++i) {
      cells[orbit.runs[i]] = shape->on_levels.images[orbit.movers[i]][level];
    }
  }
};

inline std::vector<RunOrbit> run_orbits(const Symmetry& symmetry,
                                        const Numbers& members,
                                        const Action& on_levels) {
  std::vector<RunOrbit> orbits;
  std::vector<bool> is_seen(symmetry.runs);
  for (int run = 0; run < symmetry.runs; ++run) {
    if (is_seen[run]) continue;
    RunOrbit& orbit = orbits.emplace_back();
    Numbers fixing;
    for (const int g : members) {
      const int image = symmetry.on_runs.images[g][run];
      if (image == run) fixing.push_back(g);
      if (is_seen[image]) continue;
      is_seen[image] = true;
      orbit.runs.push_back(image);
      orbit.movers.push_back(g);
    }
    orbit.allowed.resize(on_levels.orbit_sizes.size());
    for (const int level : identity(on_levels.orbit_of.size())) {
      if (std::all_of(fixing.begin(), fixing.end(), [&](int g) {
            return on_levels.images[g][level] == level;
          })) {
        orbit.allowed[on_levels.orbit_of[level]].push_back(level);
      }
    }
  }
  return orbits;
}

// False if the levels do not come out even.
inline bool fill_evenly(ColumnOrbit& column, Random& random) {
  const ColumnShape& shape = *column.shape;
  Numbers room = shape.on_levels.orbit_sizes;
  for (int& own : room) own *= column.cells.size() / shape.levels;
  std::vector<std::uint32_t> order = random.order(shape.orbits.size());
  if (random.one_in(2)) {
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
      return shape.orbits[a].runs.size() > shape.orbits[b].runs.size();
    });
  }
  for (const std::uint32_t index : order) {
    const RunOrbit& orbit = shape.orbits[index];
    Numbers open;
    for (const int own : identity(room.size())) {
      if (room[own] >= static_cast<int>(orbit.runs.size()) &&
          !orbit.allowed[own].empty()) {
        open.push_back(own);
      }
    }
    if (open.empty()) return false;
    const int chosen = random.pick(open);
    room[chosen] -= orbit.runs.size();
    column.write(orbit, random.pick(orbit.allowed[chosen]));
  }
  return true;
}

// The orbits of a subgroup, numbered as they first appear.
inline Numbers orbits_under(const Symmetry& symmetry,
                            const Subgroup& subgroup) {
  Numbers orbits(symmetry.runs, -1);
  const Numbers members = symmetry.group.members(subgroup);
  for (int run = 0, count = 0; run < symmetry.runs; ++run) {
    if (orbits[run] >= 0) continue;
    for (const int g : members) orbits[symmetry.on_runs.images[g][run]] = count;
    ++count;
  }
  return orbits;
}

// Its levels are the orbits of a normal subgroup within the core, and no cell
// can move.
inline std::optional<ColumnOrbit> column_of_orbits(const Symmetry& symmetry,
                                                   int levels, Random& random) {
  const FiniteGroup& group = symmetry.group;
  for (const std::uint32_t index : random.order(group.subgroups.size())) {
    const Subgroup& own = group.subgroups[index];
    if ((own & ~group.core).any() ||
        static_cast<int>(own.count()) * levels != symmetry.runs ||
        !group.is_normal(own)) {
      continue;
    }
    const Numbers cells = orbits_under(symmetry, own);
    ColumnShape shape = {
        levels, 1, {{identity(levels)}, identity(levels), {}}, {}};
    for (int run = 0; run < symmetry.runs; ++run) {
      shape.orbits.push_back({{run}, {0}, std::vector<Numbers>(levels)});
      shape.orbits.back().allowed[cells[run]] = {cells[run]};
    }
    return ColumnOrbit{std::make_shared<const ColumnShape>(std::move(shape)),
                       {cells.begin(), cells.end()}};
  }
  return std::nullopt;
}

// A balanced one with up to `most` images, unless the draw allows none.
inline std::optional<ColumnOrbit> random_column(const Symmetry& symmetry,
                                                int levels, int most,
                                                Random& random) {
  const FiniteGroup& group = symmetry.group;
  const auto core = static_cast<int>(group.core.count());
  if (core > 1 && levels * core > symmetry.runs) {
    return column_of_orbits(symmetry, levels, random);
  }
  std::map<int, std::vector<const Subgroup*>> by_images;
  for (const Subgroup& own : group.subgroups) {
    const int images = group.order() / static_cast<int>(own.count());
    if (images <= most && (group.core & ~own).none())
      by_images[images].push_back(&own);
  }
  const auto& [images, subgroups] =
      *std::next(by_images.begin(), random.below(by_images.size()));
  const Subgroup& fixing = *random.pick(subgroups);
  const auto suits_core = [&](const Subgroup& own) {
    return core == 1 ||
           core == static_cast<int>((own & group.core).count()) * levels;
  };
  std::optional<Action> on_levels = random_action(
      group, fixing, levels, 1 << random.below(4), suits_core, random);
  if (!on_levels) return std::nullopt;
  ColumnShape shape = {levels, images, std::move(*on_levels), {}};
  shape.orbits = run_orbits(symmetry, group.members(fixing), shape.on_levels);
  ColumnOrbit column = {std::make_shared<const ColumnShape>(std::move(shape)),
                        std::vector<std::uint8_t>(symmetry.runs)};
  for (int draw = 0; draw < 4; ++draw) {
    if (fill_evenly(column, random)) return column;
  }
  return std::nullopt;
}

}  // namespace find_arrays
