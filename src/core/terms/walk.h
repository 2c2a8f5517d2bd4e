// The one walk over all terms of an order.

#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/terms/batch.h"

namespace aberration {

// The factors first..end-1.
struct FactorRange {
  std::size_t first;
  std::size_t end;
};

// One thread's depth-first walk over terms. Each prefix is computed once, from
// its parent, in the form that its tails need.
class Walk {
 public:
  Walk(const Design& design, Visit visit, Context& context);

  // Visits the terms of one order. Walks that share `next_branch` split the
  // terms between them.
  void over_order(std::size_t order, std::atomic<std::uint64_t>& next_branch,
                  Consumer& consumer);

  // Visits the terms whose i-th factor is in ranges[i]. The ranges ascend, and
  // the last one ends with the design's last factor.
  void over_ranges(const std::vector<FactorRange>& ranges, Consumer& consumer);

 private:
  using TailLists = std::shared_ptr<const std::vector<Tails>>;

  struct Prefix {
    // The last step: tails->steps[tail]. The empty prefix has none.
    const Tails* tails = nullptr;
    std::size_t tail = 0;
    std::uint64_t levels = 1;
    // The level of each run, in up to three forms, each made on first use.
    bool has_planes = false;
    bool has_lanes = false;
    bool has_wide = false;
    std::vector<Word> planes;
    std::vector<std::uint8_t> lanes;
    std::vector<std::uint64_t> wide;
    // What can follow a prefix with next_for levels.
    TailLists next;
    std::uint64_t next_for = 0;
  };

  void start(Consumer& consumer);
  void descend(std::size_t depth, std::size_t first_factor);
  void emit(std::size_t depth, const Tails& tails, std::size_t count);
  void emit_wide(std::size_t depth, const Tails& tails, std::size_t count);

  TailLists tails_after(std::uint64_t prefix_levels);
  const Word* planes_of(std::size_t depth);
  const std::uint8_t* lanes_of(std::size_t depth);
  const std::uint64_t* wide_of(std::size_t depth);
  Lanes lanes_after(std::size_t depth, const Tails& tails, std::size_t first);

  const Design& design_;
  Visit visit_;
  Context& context_;
  std::size_t words_;
  std::size_t batch_size_;

  std::unordered_map<std::uint64_t, TailLists> cache_;
  std::size_t cached_bytes_ = 0;
  std::optional<Tails> double_tails_;

  Consumer* consumer_ = nullptr;
  std::vector<FactorRange> ranges_;
  std::size_t last_depth_ = 0;
  std::vector<Prefix> prefixes_;
  Term steps_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint64_t> wide_levels_;

  std::optional<BranchClaims> claims_;
};

// The rough cost of visiting that many terms of this design.
double walk_cost(const Design& design, double terms, Visit visit);

// A closer estimate for one term per orbit, at all orders to `max_order`. It
// goes by each term's own levels, and takes longer to find.
double cost_of_walks_up_to(const Design& design, std::size_t max_order);

// Walks over the terms of one order, with a copy of `prototype` per thread, and
// returns the copies. Which of them sees a term varies from call to call.
template <typename ConsumerType>
std::vector<ConsumerType> walk_terms(const Design& design, std::size_t order,
                                     Visit visit, const ConsumerType& prototype,
                                     Context& context) {
  const double terms = terms_by_order(design.levels(), order).back();
  check_term_count(terms, context);
  const std::size_t workers =
      context.workers_for(walk_cost(design, terms, visit));
  std::vector<std::optional<ConsumerType>> finished(workers);
  std::atomic<std::uint64_t> next_branch{0};
  context.run(workers, terms, [&](Context& worker) {
    ConsumerType consumer = prototype;
    Walk(design, visit, worker).over_order(order, next_branch, consumer);
    finished[worker.worker()].emplace(std::move(consumer));
  });
  std::vector<ConsumerType> consumers;
  for (auto& consumer : finished) {
    if (consumer) consumers.push_back(std::move(*consumer));
  }
  return consumers;
}

}  // namespace aberration
