#include "core/pattern/projections.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/error.h"
#include "core/pattern/gwlp.h"
#include "core/terms/measures.h"
#include "core/terms/walk.h"

namespace aberration {
namespace {

// Adds up the terms of one walk by their last factor.
class WordsByLastFactor : public Consumer {
 public:
  explicit WordsByLastFactor(std::size_t factors) : words_(factors) {}

  void consume(const Batch& batch, Context& /*context*/) override {
    std::array<std::uint64_t, kBatch> sums;
    if (batch.sparse != nullptr) {
      sums[0] = orbit_sum(*batch.sparse).to<std::uint64_t>();
    } else {
      batch.orbit_sums(sums.data());
    }
    const Step* steps = &batch.tails->steps[batch.first];
    for (std::size_t i = 0; i < batch.size; ++i)
      words_[steps[i].factor] += sums[i];
  }

  std::uint64_t take(std::size_t factor) {
    return std::exchange(words_[factor], 0);
  }

 private:
  std::vector<std::uint64_t> words_;
};

double cost_by_walk(const Design& design, std::size_t order) {
  if (!words_fit_64_bits(design, order)) return HUGE_VAL;
  return 20 * binomial(design.factors(), order) +
         walk_cost(design, terms_of_orders(design.levels(), {order}),
                   Visit::kOnePerOrbit);
}

// A GWLP for each set, which wins where a set has far more terms than runs.
double cost_by_sets(const Design& design, std::size_t order) {
  return projections_cost(design.levels(), design.runs(), order);
}

// Visits the sets that extend the first factors of `set` by a later one.
void extend_by_walk(FactorSet& set, std::size_t factors, Walk& walk,
                    WordsByLastFactor& words, std::vector<FactorRange>& ranges,
                    const ProjectionVisitor& visit, Context& context) {
  std::uint32_t first = 0;
  for (std::size_t i = 0; i + 1 < set.size(); ++i) {
    first = set[i] + 1;
    ranges[i] = {set[i], first};
  }
  ranges.back() = {first, factors};
  walk.over_ranges(ranges, words);
  for (set.back() = first; set.back() < factors; ++set.back()) {
    visit(set, words.take(set.back()), context);
  }
}

bool is_more_aliased(const Projection& a, const Projection& b) {
  if (a.words != b.words) return a.words > b.words;
  if (a.factors.size() != b.factors.size())
    return a.factors.size() < b.factors.size();
  return a.factors < b.factors;
}

}  // namespace

double projections_cost(const Levels& levels, std::size_t runs,
                        std::size_t order) {
  return binomial(levels.size(), order) *
         (3000 + std::min(binomial(runs, 2),
                          std::ldexp(2.0 * static_cast<double>(runs),
                                     static_cast<int>(order))));
}

bool words_fit_64_bits(const Design& design, std::size_t order) {
  const auto runs = static_cast<double>(design.runs());
  return runs * runs * terms_of_orders(design.levels(), {order}) < 9e18;
}

std::size_t projection_workers(const Design& design, std::size_t order,
                               const Context& context) {
  const double sets = binomial(design.factors(), order);
  if (sets > context.limits().max_terms) {
    refuse("This would visit " + format_count(sets) + " sets of factors",
           context.limits().max_terms, "max_terms", "Ask for a lower order.");
  }
  return context.workers_for(
      std::min(cost_by_walk(design, order), cost_by_sets(design, order)));
}

void for_each_projection(const Design& design, std::size_t order,
                         std::size_t workers, Context& context,
                         const ProjectionVisitor& visit) {
  const std::size_t factors = design.factors();
  if (cost_by_sets(design, order) < cost_by_walk(design, order)) {
    context.for_each_set(
        factors, order, workers, [&](const FactorSet& set, Context& worker) {
          visit(
              set,
              gwlp(design.select(set), order, GwlpMethod::kAuto, worker).back(),
              worker);
        });
    return;
  }
  std::atomic<std::uint64_t> next{0};
  context.run(
      workers, terms_of_orders(design.levels(), {order}), [&](Context& worker) {
        Walk walk(design, Visit::kOnePerOrbit, worker);
        WordsByLastFactor words(factors);
        std::vector<FactorRange> ranges(order);
        BranchClaims claims(next);
        FactorSet start = first_set(order - 1);
        FactorSet set(order);
        do {
          if (!claims.claims_next()) continue;
          std::copy(start.begin(), start.end(), set.begin());
          extend_by_walk(set, factors, walk, words, ranges, visit, worker);
        } while (next_set(start, factors - 1));
      });
}

std::vector<Projection> worst_projections(
    const Design& design, const std::vector<std::size_t>& orders,
    std::size_t top, Context& context) {
  double rows = 0;
  for (const std::size_t order : orders)
    rows += binomial(design.factors(), order);
  if (top > 0) rows = std::min(rows, static_cast<double>(top));
  if (rows > context.limits().max_rows) {
    refuse("The result would have " + format_count(rows) + " rows",
           context.limits().max_rows, "max_rows",
           "Use `top`, or `projection_table()` for the distribution.");
  }
  const auto wanted = static_cast<std::size_t>(rows);
  std::vector<Projection> worst;
  for (const std::size_t order : orders) {
    // Heaps with the least aliased set on top.
    std::vector<std::vector<Projection>> heaps(
        projection_workers(design, order, context));
    for_each_projection(
        design, order, heaps.size(), context,
        [&](const FactorSet& set, const BigInt& words, Context& worker) {
          std::vector<Projection>& heap = heaps[worker.worker()];
          // Each worker meets its sets in ascending order, so a tie loses.
          if (heap.size() == wanted) {
            if (words <= heap.front().words) return;
            std::pop_heap(heap.begin(), heap.end(), is_more_aliased);
            heap.pop_back();
          }
          heap.push_back({set, words});
          std::push_heap(heap.begin(), heap.end(), is_more_aliased);
        });
    for (std::vector<Projection>& heap : heaps) {
      std::move(heap.begin(), heap.end(), std::back_inserter(worst));
    }
  }
  std::sort(worst.begin(), worst.end(),
            [&](const Projection& a, const Projection& b) {
              context.tick(20);
              return is_more_aliased(a, b);
            });
  worst.resize(wanted);
  return worst;
}

std::uint32_t most_words(const FactorSet& set, const Levels& levels) {
  std::uint32_t fewest = kMaxLevels;
  for (const std::uint32_t factor : set)
    fewest = std::min(fewest, levels[factor]);
  return fewest - 1;
}

Table words_table(const Design& design, std::size_t order, bool relative,
                  Context& context) {
  using Counts = std::map<std::pair<std::uint32_t, BigInt>, std::uint64_t>;
  std::vector<Counts> parts(projection_workers(design, order, context));
  for_each_projection(
      design, order, parts.size(), context,
      [&](const FactorSet& set, const BigInt& words, Context& worker) {
        Counts& counts = parts[worker.worker()];
        ++counts[{relative ? most_words(set, design.levels()) : 1, words}];
        check_table_size(counts.size(), worker);
      });
  const std::uint64_t runs = design.runs();
  std::vector<TableRow> rows;
  for (const Counts& counts : parts) {
    for (const auto& [key, sets] : counts) {
      rows.push_back(
          rational_row({key.second, BigInt(runs * runs) * key.first}, sets));
    }
  }
  return merge_rows(std::move(rows), context);
}

}  // namespace aberration
