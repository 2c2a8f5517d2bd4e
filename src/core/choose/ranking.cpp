#include "core/choose/ranking.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <mutex>
#include <utility>

#include "core/base/memo.h"
#include "core/pattern/distance_key.h"
#include "core/pattern/gwlp.h"
#include "core/terms/invariant.h"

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

// Groups the designs that one thread meets.
class PatternSorter {
 public:
  explicit PatternSorter(const RankRequest& request)
      : request_(request), key_(request.levels) {}

  void add(std::size_t index, const DesignView* view, Context& context) {
    if (view == nullptr ||
        !std::is_permutation(view->levels->begin(), view->levels->end(),
                             request_.levels.begin(), request_.levels.end())) {
      throw UnusableEntry{index};
    }
    const auto find_group = [&] {
      return &groups_[{
          gwlp(Design(*view), request_.max_order, GwlpMethod::kAuto, context),
          view->runs}];
    };
    const std::vector<std::uint32_t>* key = key_.of(*view);
    (key != nullptr ? known_.get(*key, find_group) : find_group())
        ->push_back(index);
  }

  PatternGroups& groups() { return groups_; }

 private:
  const RankRequest& request_;
  DistanceKey key_;
  Memo<Designs*> known_;
  PatternGroups groups_;
};

PatternGroups group_by_pattern(const Catalogue& catalogue,
                               const RankRequest& request, Context& context) {
  const std::size_t workers = workers_across(catalogue.size(), 1000, context);
  std::vector<PatternSorter> parts(workers, PatternSorter(request));
  for_each_entry(
      catalogue.size(), workers, context,
      [&](std::size_t index, EntryDecoder& decoder, Context& worker) {
        parts[worker.worker()].add(index, decoder.view(catalogue[index]),
                                   worker);
      });
  for (std::size_t part = 1; part < workers; ++part) {
    for (const auto& [pattern, designs] : parts[part].groups()) {
      Designs& all = parts[0].groups()[pattern];
      const auto added = all.insert(all.end(), designs.begin(), designs.end());
      std::inplace_merge(all.begin(), added, all.end());
    }
  }
  return std::move(parts[0].groups());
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
