#include "core/enumerate/extension.h"

#include <algorithm>
#include <atomic>
#include <queue>
#include <utility>

#include "core/base/random.h"

namespace aberration {
namespace {

// Bounds the children that wait for an earlier parent.
constexpr std::size_t kParentsPerBatch = 4096;

// With fewer parents, threads share each one's candidates instead.
constexpr std::size_t kFewParents = 3;

constexpr std::size_t kFewSamples = 32;
constexpr std::size_t kMaxListedBytes = 1 << 25;

// Hands finished broods to the sink in the order of their parents.
class ParentBatch {
 public:
  ParentBatch(const CatalogueEntry* parents, std::size_t size,
              const BroodSink& sink)
      : parents_(parents), broods_(size), sink_(sink) {}

  void work(std::uint32_t levels, std::size_t strength, const Meter& meter) {
    EntryDecoder decoder;
    Canonizer canonizer;
    // Memory that another thread frees ends up in that thread's cache lines.
    std::queue<std::size_t> own;
    for (std::size_t i = next_++; i < broods_.size(); i = next_++) {
      const DesignView& parent = *decoder.view(parents_[i]);
      const NewFactor factor = {levels,
                                std::min(strength, parent.levels->size() + 1)};
      const std::uint64_t before = meter.context.ticks();
      broods_[i].columns = new_columns(parent, factor, canonizer, meter);
      broods_[i].work = meter.context.ticks() - before;
      broods_[i].is_ready = true;
      own.push(i);
      if (meter.context.worker() == 0) deliver();
      for (; !own.empty() && own.front() < delivered_; own.pop()) {
        broods_[own.front()].columns = std::vector<std::uint8_t>();
      }
    }
  }

  void deliver() {
    for (std::size_t i = delivered_; i < broods_.size() && broods_[i].is_ready;
         delivered_ = ++i) {
      sink_(*decoder_.view(parents_[i]), broods_[i].columns);
    }
  }

  std::uint64_t longest() const {
    std::uint64_t most = 0;
    for (const Finished& brood : broods_) most = std::max(most, brood.work);
    return most;
  }

 private:
  struct Finished {
    std::vector<std::uint8_t> columns;
    std::uint64_t work = 0;
    std::atomic<bool> is_ready{false};
  };

  const CatalogueEntry* parents_;
  std::vector<Finished> broods_;
  const BroodSink& sink_;
  EntryDecoder decoder_;
  std::atomic<std::size_t> next_{0};
  std::atomic<std::size_t> delivered_{0};
};

// The share of the work for all parents that the first `done` of them may take.
// Parents differ widely, so small samples have much room.
double sample_share(std::size_t done, std::size_t parents) {
  return std::min(1.0, (1.25 * static_cast<double>(done) + 6) /
                           static_cast<double>(parents));
}

}  // namespace

void extend_catalogue(const Catalogue& parents, std::uint32_t levels,
                      std::size_t strength, const BroodSink& sink,
                      Context& context, Budget* budget) {
  for (std::size_t start = 0; start < parents.size();
       start += kParentsPerBatch) {
    const std::size_t size = std::min(kParentsPerBatch, parents.size() - start);
    ParentBatch batch(&parents[start], size, sink);
    const std::size_t workers =
        size < kFewParents ? 1
                           : std::min(size, context.workers_for(1e5 * size));
    context.run(workers, 0, [&](Context& worker) {
      batch.work(levels, strength, {worker, budget});
    });
    batch.deliver();
    if (budget != nullptr) budget->chain += batch.longest();
  }
}

std::vector<std::uint8_t> first_column(std::size_t runs, std::uint32_t levels) {
  std::vector<std::uint8_t> cells(runs);
  for (std::size_t r = 0; r < runs; ++r) cells[r] = r * levels / runs;
  return cells;
}

std::vector<std::uint8_t> all_arrays(
    std::size_t runs, const Levels& levels, std::size_t strength,
    const std::function<bool(const DesignView&)>& passes, Context& context,
    Budget& budget) {
  if (runs % levels[0] != 0) return {};
  const std::uint64_t limit = budget.limit;
  std::vector<std::uint8_t> arrays = first_column(runs, levels[0]);
  Levels own = {levels[0]};
  Random random(1);
  for (std::size_t j = 1; j < levels.size(); ++j) {
    own.push_back(levels[j]);
    std::vector<std::uint8_t> children;
    const BroodSink keep = [&](const DesignView& parent,
                               const std::vector<std::uint8_t>& columns) {
      for (auto column = columns.begin(); column != columns.end();
           column += runs) {
        const std::size_t start = children.size();
        children.insert(children.end(), parent.cells, parent.cells + runs * j);
        children.insert(children.end(), column, column + runs);
        if (!passes({&children[start], runs, &own})) children.resize(start);
        if (children.size() > kMaxListedBytes) throw OverBudget();
      }
    };
    const std::vector<std::uint32_t> order =
        random.order(arrays.size() / (runs * j));
    const std::uint64_t before = budget.spent;
    // The steps to come get as much each. After few parents, they need more.
    const std::size_t steps = levels.size() - j;
    const double left =
        static_cast<double>(limit - before) /
        static_cast<double>(steps > 1 && order.size() < kFewSamples ? 2 * steps
                                                                    : steps);
    for (std::size_t done = 0; done < order.size();) {
      Catalogue parents;
      for (const std::size_t end = std::min(order.size(), 4 * done + 4);
           done < end; ++done) {
        parents.push_back({&arrays[order[done] * runs * j], runs, j, nullptr});
      }
      budget.limit = before + static_cast<std::uint64_t>(
                                  left * sample_share(done, order.size()));
      extend_catalogue(parents, levels[j], strength, keep, context, &budget);
    }
    arrays = std::move(children);
  }
  budget.limit = limit;
  return arrays;
}

}  // namespace aberration
