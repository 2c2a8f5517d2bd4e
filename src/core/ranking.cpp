#include "ranking.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <mutex>
#include <utility>

#include "gwlp.h"
#include "invariant.h"

namespace aberration {
namespace {

struct Pattern {
  WordCounts words;
  std::uint64_t runs;
};

struct LessAberration {
  bool operator()(const Pattern& a, const Pattern& b) const {
    for (std::size_t k = 0; k < a.words.size(); ++k) {
      const int order = a.runs == b.runs
                            ? a.words[k].compare(b.words[k])
                            : compare({a.words[k], a.runs * a.runs},
                                      {b.words[k], b.runs * b.runs});
      if (order != 0) return order < 0;
    }
    return false;
  }
};

struct BetterTable {
  bool operator()(const Table& a, const Table& b) const {
    return compare_tables(a, b) < 0;
  }
};

using Designs = std::vector<std::size_t>;
using PatternGroups = std::map<Pattern, Designs, LessAberration>;

PatternGroups group_by_pattern(const Catalogue& catalogue,
                               const RankRequest& request, Context& context) {
  const std::size_t workers = workers_across(catalogue.size(), 3000, context);
  std::vector<PatternGroups> parts(workers);
  for_each_entry(
      catalogue.size(), workers, context,
      [&](std::size_t index, EntryDecoder& decoder, Context& worker) {
        const Design design = decoder.design(catalogue, index);
        if (!std::is_permutation(design.levels().begin(), design.levels().end(),
                                 request.levels.begin(),
                                 request.levels.end())) {
          throw UnusableEntry{index};
        }
        parts[worker.worker()]
             [{gwlp(design, request.max_order, GwlpMethod::kAuto, worker),
               design.runs()}]
                 .push_back(index);
      });
  for (std::size_t part = 1; part < workers; ++part) {
    for (const auto& [pattern, designs] : parts[part]) {
      Designs& all = parts[0][pattern];
      const auto added = all.insert(all.end(), designs.begin(), designs.end());
      std::inplace_merge(all.begin(), added, all.end());
    }
  }
  return std::move(parts[0]);
}

// Keeps the classes that hold the best `top` designs.
void keep_top(std::vector<RankClass>& classes, std::size_t top) {
  if (top == 0) return;
  std::size_t kept = 0;
  for (std::size_t seen = 0; seen < top && kept < classes.size(); ++kept) {
    seen += classes[kept].designs.size();
  }
  classes.resize(kept);
}

// Splits the classes at `tied` by their designs' tables of one order.
void split_classes(const Catalogue& catalogue, std::size_t order,
                   const std::vector<std::size_t>& tied,
                   std::vector<RankClass>& classes, Context& context) {
  std::vector<std::pair<std::size_t, std::size_t>> members;
  for (const std::size_t position : tied) {
    for (const std::size_t index : classes[position].designs) {
      members.emplace_back(position, index);
    }
  }
  std::vector<std::map<Table, Designs, BetterTable>> splits(classes.size());
  std::mutex mutex;
  for_each_entry(
      members.size(), workers_across(members.size(), 20000, context), context,
      [&](std::size_t member, EntryDecoder& decoder, Context& worker) {
        const auto [position, index] = members[member];
        Table table = invariant_table(decoder.design(catalogue, index), order,
                                      Measure::kMean, worker);
        const std::lock_guard<std::mutex> lock(mutex);
        splits[position][std::move(table)].push_back(index);
      });

  std::vector<RankClass> finer;
  for (std::size_t position = 0; position < classes.size(); ++position) {
    std::size_t split_order = classes[position].split_order;
    for (auto& [table, designs] : splits[position]) {
      std::sort(designs.begin(), designs.end());
      finer.push_back(
          {std::move(designs), classes[position].gma_class, split_order});
      split_order = order;
    }
    if (splits[position].empty()) finer.push_back(std::move(classes[position]));
  }
  classes = std::move(finer);
}

void break_ties(const Catalogue& catalogue, const RankRequest& request,
                Ranking& ranking, Context& context) {
  for (std::size_t order = 1; order <= request.max_order; ++order) {
    std::vector<std::size_t> tied;
    std::size_t most_runs = 0;
    for (std::size_t position = 0; position < ranking.classes.size();
         ++position) {
      const RankClass& members = ranking.classes[position];
      const std::vector<double>& words = ranking.patterns[members.gma_class];
      // Below the lowest aliased order, every table is all zeros.
      const bool is_aliased = std::any_of(
          words.begin(), words.begin() + static_cast<std::ptrdiff_t>(order),
          [](double word) { return word > 0; });
      if (members.designs.size() < 2 || !is_aliased) continue;
      tied.push_back(position);
      for (const std::size_t index : members.designs) {
        most_runs = std::max(most_runs, catalogue[index].runs);
      }
    }
    if (tied.empty()) continue;
    if (invariant_work(request.levels, order).evaluations >
            context.limits().invariant_budget ||
        !invariant_is_possible(request.levels, most_runs, order)) {
      ranking.over_budget_order = order;
      return;
    }
    split_classes(catalogue, order, tied, ranking.classes, context);
    keep_top(ranking.classes, request.top);
  }
}

}  // namespace

Ranking rank_designs(const Catalogue& catalogue, const RankRequest& request,
                     Context& context) {
  Ranking ranking;
  for (auto& [pattern, designs] :
       group_by_pattern(catalogue, request, context)) {
    ranking.classes.push_back({std::move(designs), ranking.patterns.size()});
    ranking.patterns.push_back(word_lengths(pattern.words, pattern.runs));
  }
  keep_top(ranking.classes, request.top);
  if (request.tie_break) break_ties(catalogue, request, ranking, context);
  return ranking;
}

}  // namespace aberration
