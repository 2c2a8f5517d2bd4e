// Random finite groups, and how they can permute the runs of an array.

#pragma once

#include <algorithm>
#include <bitset>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <vector>

#include "core/base/random.h"

namespace find_arrays {

using aberration::Random;
using Numbers = std::vector<int>;

constexpr int kMaxOrder = 256;
using Subgroup = std::bitset<kMaxOrder>;

// Element 0 is the identity.
struct FiniteGroup {
  std::vector<Numbers> product;
  Numbers generators;
  std::vector<Subgroup> subgroups;
  // A normal subgroup that fixes no run and every column. Unless it is trivial,
  // it takes each level to every other, as in a developed difference scheme.
  Subgroup core;

  int order() const { return static_cast<int>(product.size()); }

  Numbers members(const Subgroup& subgroup) const {
    Numbers found;
    for (int g = 0; g < order(); ++g) {
      if (subgroup[g]) found.push_back(g);
    }
    return found;
  }

  bool is_normal(const Subgroup& subgroup) const {
    for (const int g : generators) {
      Subgroup left;
      Subgroup right;
      for (const int h : members(subgroup)) {
        left[product[g][h]] = right[product[h][g]] = true;
      }
      if (left != right) return false;
    }
    return true;
  }

  Subgroup generated_by(const Numbers& elements) const {
    Subgroup subgroup = 1;
    Numbers queue = {0};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const int g : elements) {
        const int next = product[g][queue[i]];
        if (!subgroup[next]) queue.push_back(next);
        subgroup[next] = true;
      }
    }
    return subgroup;
  }
};

inline Numbers identity(int size) {
  Numbers points(size);
  std::iota(points.begin(), points.end(), 0);
  return points;
}

inline Numbers compose(const Numbers& last, Numbers first) {
  for (int& point : first) point = last[point];
  return first;
}

// The sum in a product of cycles, whose elements have a digit for each.
inline int add_digits(const Numbers& cycles, int a, int b) {
  int sum = 0;
  for (int i = 0, place = 1; i < static_cast<int>(cycles.size());
       place *= cycles[i++]) {
    sum += (a / place + b / place) % cycles[i] * place;
  }
  return sum;
}

// It keeps the elements below `core` among themselves.
inline Numbers random_automorphism(const Numbers& cycles, int size, int core,
                                   Random& random) {
  for (;;) {
    Numbers map = {0};
    for (const int cycle : cycles) {
      int image = 0;
      const int end = static_cast<int>(map.size()) < core ? core : size;
      for (int i = 0, place = 1; place < end; place *= cycles[i++]) {
        const int order = std::gcd(cycle, cycles[i]);
        image += random.below(order) * (cycles[i] / order) * place;
      }
      for (std::size_t i = 0, more = map.size() * (cycle - 1); i < more; ++i) {
        map.push_back(add_digits(cycles, map[i], image));
      }
    }
    if (std::count(map.begin(), map.end(), 0) > 1) continue;
    Numbers power = map;
    for (int i = random.below(12); i > 0; --i) power = compose(map, power);
    return power;
  }
}

// Nothing if the permutations generate more than `most`.
inline std::optional<FiniteGroup> group_of(
    const std::vector<Numbers>& generators, int most) {
  std::vector<Numbers> elements = {identity(generators[0].size())};
  std::map<Numbers, int> numbers = {{elements[0], 0}};
  std::vector<Numbers> steps(generators.size());
  // Each element is a generator times an earlier one.
  std::vector<std::pair<int, int>> origins = {{0, 0}};
  for (std::size_t i = 0; i < elements.size(); ++i) {
    for (std::size_t k = 0; k < generators.size(); ++k) {
      const auto [known, is_new] =
          numbers.emplace(compose(generators[k], elements[i]), elements.size());
      if (is_new) elements.push_back(known->first);
      if (is_new) origins.emplace_back(k, i);
      steps[k].push_back(known->second);
    }
    if (static_cast<int>(elements.size()) > most) return std::nullopt;
  }
  FiniteGroup group;
  group.product = {identity(elements.size())};
  for (std::size_t i = 1; i < elements.size(); ++i) {
    group.product.push_back(
        compose(steps[origins[i].first], group.product[origins[i].second]));
  }
  for (const Numbers& step : steps) group.generators.push_back(step[0]);
  return group;
}

// The first `core` generators are those of the core.
inline void draw_subgroups(FiniteGroup& group, int core, Random& random) {
  const Numbers of_core(group.generators.begin(),
                        group.generators.begin() + core);
  group.core = group.generated_by(of_core);
  group.subgroups = {1, group.generated_by(group.generators)};
  for (int draw = 0; draw < 12 * group.order(); ++draw) {
    Numbers elements = random.one_in(4) ? of_core : Numbers();
    for (int more = random.below(5); more > 0; --more) {
      elements.push_back(random.below(group.order()));
    }
    const Subgroup subgroup = group.generated_by(elements);
    if (std::count(group.subgroups.begin(), group.subgroups.end(), subgroup) ==
        0) {
      group.subgroups.push_back(subgroup);
    }
  }
}

// What a group is drawn from: the cycles of its core, and lengths for others.
struct GroupKind {
  Numbers core;
  Numbers lengths;
};

inline int product_of(const Numbers& numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 1, std::multiplies());
}

// Affine maps of a product of cycles.
inline FiniteGroup random_group(const GroupKind& kind, int most,
                                Random& random) {
  const int core = product_of(kind.core);
  for (;;) {
    Numbers cycles = kind.core;
    for (int more = random.below(5); more > 0; --more) {
      cycles.push_back(random.pick(kind.lengths));
    }
    const int size = product_of(cycles);
    if (size > most || size == 1) continue;
    const auto shift = [&](int step, Numbers points) {
      for (int& point : points) point = add_digits(cycles, point, step);
      return points;
    };
    std::vector<Numbers> generators;
    const int shifted = random.one_in(4) ? core : size;
    for (int i = 0, place = 1; place < shifted; place *= cycles[i++]) {
      generators.push_back(shift(place, identity(size)));
    }
    for (int more = random.below(3) + (shifted < size ? 1 : 0); more > 0;
         --more) {
      generators.push_back(shift(
          random.below(size), random_automorphism(cycles, size, core, random)));
    }
    std::optional<FiniteGroup> group = group_of(generators, most);
    if (!group) continue;
    draw_subgroups(*group, kind.core.size(), random);
    return *group;
  }
}

// How a subgroup permutes some points: images[g][point], for its members g.
struct Action {
  std::vector<Numbers> images;
  Numbers orbit_of;
  Numbers orbit_sizes;
};

// Each orbit is the cosets of a subgroup of `acting` that `may_fix` a point,
// and the longest of `tries` that fit. Nothing if none is left that does.
template <typename Test>
std::optional<Action> random_action(const FiniteGroup& group,
                                    const Subgroup& acting, int points,
                                    int tries, const Test& may_fix,
                                    Random& random) {
  const Numbers members = group.members(acting);
  Action action = {std::vector<Numbers>(group.order()), {}, {}};
  for (int first = 0; first < points;) {
    std::vector<const Subgroup*> fitting;
    for (const Subgroup& own : group.subgroups) {
      if ((own & ~acting).none() && may_fix(own) &&
          members.size() <= (points - first) * own.count()) {
        fitting.push_back(&own);
      }
    }
    if (fitting.empty()) return std::nullopt;
    const Subgroup* fixing = random.pick(fitting);
    for (int i = 1; i < tries; ++i) {
      const Subgroup* other = random.pick(fitting);
      if (other->count() < fixing->count()) fixing = other;
    }
    const Numbers inner = group.members(*fixing);
    Numbers coset(group.order(), -1);
    Numbers leaders;
    for (const int g : members) {
      if (coset[g] >= 0) continue;
      for (const int h : inner) coset[group.product[g][h]] = first;
      leaders.push_back(g);
      action.orbit_of.push_back(action.orbit_sizes.size());
      ++first;
    }
    action.orbit_sizes.push_back(leaders.size());
    for (const int g : members) {
      for (const int leader : leaders) {
        action.images[g].push_back(coset[group.product[g][leader]]);
      }
    }
  }
  return action;
}

// A group on the runs, and the orbits of ordered pairs under it and reversal.
struct Symmetry {
  FiniteGroup group;
  Action on_runs;
  int runs;
  Numbers pair_orbit;
  Numbers pair_orbit_sizes;

  Symmetry(int runs, const GroupKind& kind, Random& random)
      : runs(runs), pair_orbit(runs * runs, -1) {
    while (on_runs.images.empty()) {
      group = random_group(kind, std::min(kMaxOrder, 3 * runs), random);
      const auto spares_core = [&](const Subgroup& own) {
        return (own & group.core).count() == 1;
      };
      on_runs = random_action(group, group.subgroups[1], runs,
                              2 << random.below(8), spares_core, random)
                    .value_or(Action());
    }
    for (int pair = 0; pair < runs * runs; ++pair) {
      if (pair_orbit[pair] >= 0) continue;
      int size = 0;
      for (const Numbers& image : on_runs.images) {
        const int a = image[pair / runs];
        const int b = image[pair % runs];
        for (const int own : {a * runs + b, b * runs + a}) {
          size += pair_orbit[own] < 0 ? 1 : 0;
          pair_orbit[own] = pair_orbit_sizes.size();
        }
      }
      pair_orbit_sizes.push_back(size);
    }
  }
};

}  // namespace find_arrays
