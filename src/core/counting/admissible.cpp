#include "core/counting/admissible.h"

#include <algorithm>
#include <atomic>
#include <set>
#include <utility>

#include "core/base/error.h"
#include "core/counting/subset_search.h"

namespace aberration {
namespace {

constexpr double kLinksPerRow = 20;
constexpr double kProgressSteps = 1e9;

void check_time(const Deadline& deadline) {
  if (!deadline.passed()) return;
  throw Error("time_limit",
              "The search ran out of time before it had an answer.\nRaise "
              "`time_limit`.");
}

void check_search_size(const DesignSpace& space, std::size_t terms,
                       const Context& context) {
  const double links = full_factorial_size(space.levels) *
                       (binomial(space.levels.size(), space.strength) +
                        static_cast<double>(terms));
  const double limit = std::min(kLinksPerRow * context.limits().max_rows, 2e9);
  if (links > limit) {
    refuse("The search would link points to constraints " +
               format_count(links) + " times",
           limit, "max_rows", "Use fewer factors or terms.");
  }
}

// For each point, the sum of its levels times the factors' weights.
std::vector<std::uint32_t> weighted_sums(
    const Levels& levels, const std::vector<std::uint64_t>& weights,
    std::uint64_t modulus) {
  std::vector<std::uint32_t> sums = {0};
  for (std::size_t j = 0; j < levels.size(); ++j) {
    const std::size_t stride = sums.size();
    sums.resize(stride * levels[j]);
    for (std::size_t point = stride; point < sums.size(); ++point) {
      sums[point] = static_cast<std::uint32_t>(
          add_levels(sums[point - stride], weights[j], modulus));
    }
  }
  return sums;
}

std::vector<std::uint32_t> levels_of_points(const Term& term,
                                            const Levels& levels) {
  const std::uint64_t t = term_levels(term, levels);
  std::vector<std::uint64_t> weights(levels.size());
  for (const Step step : term)
    weights[step.factor] = step_unit(step, levels, t);
  return weighted_sums(levels, weights, t);
}

// Each combination of levels of `strength` factors occurs equally often. With
// no factors, that fixes the number of runs.
std::vector<Partition> strength_partitions(const DesignSpace& space) {
  std::vector<Partition> partitions;
  FactorSet set = first_set(space.strength);
  do {
    std::vector<std::uint64_t> weights(space.levels.size());
    std::size_t cells = 1;
    for (const std::uint32_t factor : set) {
      weights[factor] = cells;
      cells *= space.levels[factor];
    }
    partitions.push_back(
        {weighted_sums(space.levels, weights, cells),
         std::vector<std::int32_t>(
             cells, static_cast<std::int32_t>(space.runs / cells))});
  } while (next_set(set, space.levels.size()));
  return partitions;
}

void check_tally_size(std::size_t rows, const Context& context) {
  if (static_cast<double>(rows) > context.limits().max_rows) {
    refuse("The term has too many admissible counts to list",
           context.limits().max_rows, "max_rows",
           "Test single counts with `is_admissible()`.");
  }
}

// With no strength, each level takes any of its points: a product of binomials.
CountTally free_counts(const DesignSpace& space, std::size_t t,
                       const Deadline& deadline, Context& context) {
  const auto size =
      static_cast<std::size_t>(full_factorial_size(space.levels)) / t;
  const std::size_t most = std::min(size, space.runs);
  std::vector<BigInt> ways = {1};
  for (std::size_t k = 0; k < most; ++k) {
    ways.push_back(ways[k] * (size - k) / (k + 1));
    context.tick(100 + k);
    check_time(deadline);
  }
  // Fills the levels from `first` on with the lexicographically largest counts.
  std::vector<std::int32_t> counts(t);
  const auto fill = [&](std::size_t first, std::size_t runs) {
    for (std::size_t level = first; level < t; ++level) {
      counts[level] = static_cast<std::int32_t>(std::min(size, runs));
      runs -= counts[level];
    }
  };
  CountTally tally;
  for (fill(0, space.runs);;) {
    BigInt& designs = tally.emplace_hint(tally.begin(), counts, 1)->second;
    for (const std::int32_t count : counts) designs *= ways[count];
    check_tally_size(tally.size() * std::max<std::size_t>(1, t / 16), context);
    context.tick(100 * t);
    check_time(deadline);
    // The last level that can pass a run to the later ones does so.
    std::size_t level = t - 1;
    std::size_t later = 0;
    do {
      if (level == 0) return tally;
      later += counts[level--];
    } while (counts[level] == 0 || later == size * (t - 1 - level));
    --counts[level];
    fill(level + 1, later + 1);
  }
}

using SmallTally = std::map<std::vector<std::int32_t>, std::uint64_t>;

SmallTally counts_with_origin(const CellSystem& system,
                              const std::vector<std::uint32_t>& level_of,
                              std::size_t t,
                              std::atomic<std::uint64_t>& next_branch,
                              const Deadline& deadline, Context& context) {
  SmallTally tally;
  std::vector<std::int32_t> counts;
  std::uint64_t reported = 0;
  BranchClaims claims(next_branch);
  SubsetSearch search(system, 0, context);
  search.require(0);
  search.run({[&](const std::vector<std::uint32_t>& points) {
                counts.assign(t, 0);
                for (const std::uint32_t point : points)
                  ++counts[level_of[point]];
                ++tally[counts];
                check_tally_size(tally.size(), context);
                return true;
              },
              [&](double share) {
                check_time(deadline);
                const auto done =
                    static_cast<std::uint64_t>(share * kProgressSteps);
                if (context.worker() == 0) {
                  context.tick(0, done - std::exchange(reported, done));
                }
                return true;
              },
              [&] { return claims.claims_next(); }});
  return tally;
}

}  // namespace

std::optional<std::vector<std::uint32_t>> find_subset(
    const DesignSpace& space, const std::vector<TermCounts>& given,
    const Deadline& deadline, Context& context) {
  // A power of an earlier term adds no constraint.
  std::vector<const TermCounts*> needed;
  std::set<std::size_t> implied;
  for (const TermCounts& entry : given) {
    if (entry.term.size() <= space.strength ||
        implied.count(index_of(entry.term, space.levels)) > 0) {
      continue;
    }
    needed.push_back(&entry);
    for (std::size_t power = 1; power < entry.counts.size(); ++power) {
      implied.insert(
          index_of(power_of(entry.term, power, space.levels), space.levels));
    }
  }
  check_search_size(space, needed.size(), context);
  std::vector<Partition> partitions = strength_partitions(space);
  for (const TermCounts* entry : needed) {
    partitions.push_back(
        {levels_of_points(entry->term, space.levels), entry->counts});
  }
  const CellSystem system(partitions);

  // One early wrong turn can cost a depth-first search for ever, so it starts
  // again in another order, with ever more patience.
  std::optional<std::vector<std::uint32_t>> design;
  double patience = 16;
  for (std::uint32_t seed = 0;; ++seed, patience *= 1.5) {
    double reports = 0;
    const bool exhausted =
        SubsetSearch(system, seed, context)
            .run({[&](const std::vector<std::uint32_t>& points) {
                    design = points;
                    return false;
                  },
                  [&](double /*share*/) {
                    check_time(deadline);
                    return ++reports < patience;
                  },
                  nullptr});
    if (design || exhausted) return design;
  }
}

CountTally admissible_counts(const DesignSpace& space, const Term& term,
                             const Deadline& deadline, Context& context) {
  const auto t = static_cast<std::size_t>(term_levels(term, space.levels));
  if (space.strength == 0) return free_counts(space, t, deadline, context);
  check_search_size(space, 1, context);
  const CellSystem system(strength_partitions(space));
  const std::vector<std::uint32_t> level_of =
      levels_of_points(term, space.levels);
  std::vector<SmallTally> parts(
      context.workers_for(system.points > 32 ? 1e9 : 0));
  std::atomic<std::uint64_t> next_branch{0};
  context.run(parts.size(), kProgressSteps, [&](Context& worker) {
    parts[worker.worker()] =
        counts_with_origin(system, level_of, t, next_branch, deadline, worker);
  });

  // Adding a point to every run keeps the strength and rotates the counts. From
  // the designs with the origin, that reaches each design once per run.
  CountTally tally;
  for (const SmallTally& part : parts) {
    for (const auto& [found, designs] : part) {
      std::vector<std::int32_t> counts = found;
      for (std::size_t shift = 0; shift < t; ++shift) {
        tally[counts] += designs;
        std::rotate(counts.begin(), counts.begin() + 1, counts.end());
      }
      check_tally_size(tally.size(), context);
      context.tick(200 * t);
    }
  }
  for (auto& [counts, designs] : tally) {
    designs = designs * (system.points / t) / space.runs;
  }
  return tally;
}

}  // namespace aberration
