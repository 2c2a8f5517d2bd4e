// n^2 A_k is a sum over ordered pairs of runs. Losing a set takes away each of
// its runs' pairs with all runs, in both orders, which counts the pairs within
// the set twice. So no set needs more than its own runs and pairs.

#include "core/pattern/lost_runs.h"

#include <algorithm>
#include <string>
#include <utility>

#include "core/base/error.h"
#include "core/pattern/macwilliams.h"

namespace aberration {
namespace {

// Numbers the distance profiles as they occur, and keeps the words that an
// unordered pair with each of them adds.
class PairKinds {
 public:
  PairKinds(const Design& design, std::size_t max_order)
      : design_(design),
        groups_(group_factors(design.levels())),
        max_order_(max_order),
        distances_(groups_.size(), std::vector<std::uint16_t>(design.runs())),
        tree_(groups_[0].factors.size() + 1, kNone) {}

  std::size_t size() const { return words_.size(); }
  const WordCounts& words(std::uint32_t kind) const { return words_[kind]; }

  // The kind of the pair of `run` with each run.
  void find(std::size_t run, std::vector<std::uint32_t>& kinds,
            Context& context) {
    const std::size_t runs = design_.runs();
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      std::uint16_t* distances = distances_[g].data();
      std::fill_n(distances, runs, 0);
      for (const std::uint32_t factor : groups_[g].factors) {
        const std::uint8_t* column = design_.column(factor);
        const std::uint8_t own = column[run];
        for (std::size_t i = 0; i < runs; ++i) distances[i] += column[i] != own;
      }
    }
    for (std::size_t i = 0; i < runs; ++i) kinds[i] = kind_with(i, context);
    context.tick(runs * (5 + design_.factors()));
  }

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  // The tree branches on each group's distance in turn, and ends in a kind.
  std::uint32_t kind_with(std::size_t other, Context& context) {
    std::uint32_t node = 0;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const std::size_t branch = node + distances_[g][other];
      if (tree_[branch] == kNone && g + 1 < groups_.size()) {
        tree_[branch] = static_cast<std::uint32_t>(tree_.size());
        tree_.resize(tree_.size() + groups_[g + 1].factors.size() + 1, kNone);
      } else if (tree_[branch] == kNone) {
        tree_[branch] = static_cast<std::uint32_t>(words_.size());
        Profiles profile = {{}, {2}};
        for (const auto& own : distances_)
          profile.distances.push_back(own[other]);
        add_macwilliams(design_, groups_, profile,
                        words_.emplace_back(max_order_), context);
      }
      node = tree_[branch];
    }
    return node;
  }

  const Design& design_;
  std::vector<FactorGroup> groups_;
  std::size_t max_order_;
  std::vector<std::vector<std::uint16_t>> distances_;
  std::vector<std::uint32_t> tree_;
  std::vector<WordCounts> words_;
};

class LossWords {
 public:
  LossWords(const Design& design, std::size_t max_order, bool needs_pairs,
            Context& context)
      : kinds_(design, max_order),
        whole_(max_order),
        of_run_(design.runs(), WordCounts(max_order)) {
    std::vector<std::uint32_t> row(design.runs());
    std::vector<std::uint32_t> counts;
    for (std::size_t run = 0; run < design.runs(); ++run) {
      kinds_.find(run, row, context);
      counts.resize(kinds_.size());
      for (const std::uint32_t kind : row) ++counts[kind];
      WordCounts& own = of_run_[run];
      for (const std::uint32_t kind : row) {
        if (counts[kind] == 0) continue;
        const BigInt pairs = std::exchange(counts[kind], 0);
        for (std::size_t k = 0; k < max_order; ++k) {
          own[k].add_product(pairs, kinds_.words(kind)[k]);
        }
        context.tick(5 * max_order);
      }
      for (std::size_t k = 0; k < max_order; ++k) {
        whole_[k] += own[k] / 2;
        // A run's pair with itself has one order only.
        own[k] -= kinds_.words(row[run])[k] / 2;
      }
      if (needs_pairs) {
        earlier_.emplace_back(row.data(), row.data() + run);
      }
    }
  }

  // The runs ascend.
  BigInt without(const std::vector<std::uint32_t>& runs, std::size_t k) const {
    BigInt words = whole_[k];
    for (std::size_t i = 0; i < runs.size(); ++i) {
      words -= of_run_[runs[i]][k];
      for (std::size_t j = 0; j < i; ++j) {
        words += kinds_.words(earlier_[runs[i]][runs[j]])[k];
      }
    }
    return words;
  }

 private:
  PairKinds kinds_;
  WordCounts whole_;
  std::vector<WordCounts> of_run_;
  // The kinds of each run's pairs with the runs before it.
  std::vector<std::vector<std::uint32_t>> earlier_;
};

// Returns the number of rows.
std::size_t check_loss_size(const Design& design, std::size_t count,
                            std::size_t max_order, std::size_t top,
                            const Limits& limits) {
  const auto runs = static_cast<double>(design.runs());
  const double sets = binomial(design.runs(), count);
  const double rows = top > 0 ? std::min(sets, static_cast<double>(top)) : sets;
  // A step here takes as long as that many terms of a walk.
  const double work =
      runs * runs * (20 + 5 * static_cast<double>(design.factors())) +
      sets * 200 * static_cast<double>(count * count);
  if (work > limits.max_terms) {
    refuse("This would go through " + format_count(sets) + " sets of " +
               format_count(runs) + " runs, as much work as " +
               format_count(work) + " terms",
           limits.max_terms, "max_terms",
           count > 1 ? "Ask for a lower `count`."
                     : "Use `gwlp()` on the runs that you would keep.");
  }
  if (rows > limits.max_rows) {
    refuse("The result would have " + format_count(rows) + " rows",
           limits.max_rows, "max_rows", "Use `top`, or a lower `count`.");
  }
  const double values = std::max(rows, runs) * static_cast<double>(max_order);
  if (values > 30 * limits.max_rows) {
    refuse("This would hold " + format_count(values) + " word counts",
           30 * limits.max_rows, "max_rows", "Use `top` or `max_order`.");
  }
  return static_cast<std::size_t>(rows);
}

bool costs_less(const Loss& a, const Loss& b) {
  const auto [own, other] =
      std::mismatch(a.words.begin(), a.words.end(), b.words.begin());
  return own == a.words.end() ? a.runs < b.runs : *own < *other;
}

}  // namespace

std::vector<Loss> least_losses(const Design& design, std::size_t count,
                               std::size_t max_order, std::size_t top,
                               Context& context) {
  const std::size_t rows =
      check_loss_size(design, count, max_order, top, context.limits());
  const LossWords words(design, max_order, count > 1, context);
  // Once full, a heap with the worst on top.
  std::vector<Loss> least;
  least.reserve(rows);
  FactorSet runs = first_set(count);
  // Sets come in ascending order, so a tie loses.
  const auto beats_worst = [&] {
    for (std::size_t k = 0; k < max_order; ++k) {
      const int sign = words.without(runs, k).compare(least.front().words[k]);
      context.tick(10 * count * count);
      if (sign != 0) return sign < 0;
    }
    return false;
  };
  const bool is_cut =
      static_cast<double>(rows) < binomial(design.runs(), count);
  do {
    if (least.size() == rows) {
      if (!beats_worst()) continue;
      std::pop_heap(least.begin(), least.end(), costs_less);
      least.pop_back();
    }
    least.push_back({runs, WordCounts(max_order)});
    for (std::size_t k = 0; k < max_order; ++k) {
      least.back().words[k] = words.without(runs, k);
    }
    if (is_cut) std::push_heap(least.begin(), least.end(), costs_less);
    context.tick(10 * count * count * max_order);
  } while (next_set(runs, design.runs()));
  std::sort(least.begin(), least.end(), [&](const Loss& a, const Loss& b) {
    context.tick(20 + max_order);
    return costs_less(a, b);
  });
  return least;
}

}  // namespace aberration
