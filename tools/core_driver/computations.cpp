// Enumerations and plans with known results: on one thread, on three, and with
// an interrupt.

#include <atomic>
#include <functional>
#include <optional>
#include <vector>

#include "core/enumerate/extension.h"
#include "core/kernels/kernels.h"
#include "core/pattern/gwlp.h"
#include "core/plan/find_design.h"
#include "driver.h"

namespace ab = aberration;

namespace {

// The cells that were computed, or nothing if they miss what is known of them.
using Result = std::optional<ab::Columns>;
using Computation = std::function<Result(ab::Context&)>;

struct Interrupt {};

constexpr std::size_t kThreads = 3;

Computation enumeration(std::size_t runs, const ab::Levels& levels,
                        std::size_t strength, std::size_t count) {
  return [=](ab::Context& context) -> Result {
    ab::Budget budget{std::uint64_t{1} << 50};
    const auto any = [](const ab::DesignView& /*array*/) { return true; };
    const auto cells =
        ab::all_arrays(runs, levels, strength, any, context, budget);
    if (cells.size() != count * runs * levels.size()) return {};
    return ab::Columns{cells};
  };
}

ab::Request request_for(std::size_t runs, const ab::Levels& levels,
                        bool blocked) {
  ab::Request request;
  request.levels = levels;
  request.runs = runs;
  if (blocked) {
    ab::Groups blocks(runs);
    for (std::size_t run = 0; run < runs; ++run)
      blocks[run] = run * levels.back() / runs;
    request.layout.blockings = {{blocks}};
    request.levels.pop_back();
  }
  request.max_order = request.factors();
  request.kept.resize(request.factors());
  return request;
}

// Each method of the GWLP must then find the plan's strength.
Computation plan(std::size_t runs, const ab::Levels& levels, bool blocked,
                 std::size_t strength) {
  return [=](ab::Context& context) -> Result {
    const ab::Request request = request_for(runs, levels, blocked);
    const ab::FoundDesign found = ab::find_design(request, {0.2, 1, true, {}},
                                                  ab::Deadline(1e9), context);
    const ab::Design design = ab::design_of(found.draft.columns, levels);
    for (const auto method :
         {ab::GwlpMethod::kAuto, ab::GwlpMethod::kPairs,
          ab::GwlpMethod::kCounts, ab::GwlpMethod::kMargins}) {
      const bool is_strong = ab::gwlp(design, strength, method, context) ==
                             ab::WordCounts(strength, 0);
      if (!is_strong) return {};
    }
    return found.draft.columns;
  };
}

// The main effects, in `blocks` blocks within each of `replicates`. With
// `is_split`, the first factor is hard. D must reach `least_d`.
Computation laid_out_plan(std::size_t runs, const ab::Levels& levels,
                          std::size_t replicates, std::size_t blocks,
                          bool is_split, double least_d,
                          std::size_t criterion = 0) {
  return [=](ab::Context& context) -> Result {
    ab::Request request = request_for(runs, levels, false);
    request.model = ab::Model::of_main_effects(levels);
    request.criterion = &ab::criteria()[criterion];
    ab::Layout& layout = request.layout;
    for (const std::size_t count : {replicates, blocks}) {
      if (count == 1) continue;
      const std::size_t all =
          layout.blockings.empty() ? count : replicates * blocks;
      ab::Groups groups(runs);
      for (std::size_t run = 0; run < runs; ++run)
        groups[run] = run * all / runs;
      layout.blockings.push_back({groups, layout.blockings.size()});
    }
    if (is_split) {
      layout.variance_ratio = 1;
      layout.plots.resize(levels.size());
      layout.plots[0] = layout.blockings.back().blocks;
    }
    const ab::FoundDesign found = ab::find_design(request, {0.2, 1, true, {}},
                                                  ab::Deadline(1e9), context);
    if (found.d.value >= least_d) return found.draft.columns;
    return {};
  };
}

// The interrupt comes at the first poll, 50 ms into the work.
Result run(const Computation& computation, std::size_t threads,
           bool* was_interrupted = nullptr) {
  ab::Context::Shared shared = {
      &ab::available_kernels().back(), {}, [&](double, const std::string&) {
        if (was_interrupted == nullptr) return;
        *was_interrupted = true;
        throw Interrupt();
      }};
  shared.last_poll = std::chrono::steady_clock::now();
  ab::Context context(shared, threads);
  return computation(context);
}

// A quick computation may end before its interrupt, but none may swallow it.
bool heeds_interrupt(const Computation& computation, bool may_end_first) {
  bool was_interrupted = false;
  try {
    return run(computation, kThreads, &was_interrupted) && !was_interrupted &&
           may_end_first;
  } catch (const Interrupt&) {
    return true;
  }
}

// No design is proved best for this request, so only the deadline would end it.
Result endless_plan(ab::Context& context) {
  const ab::Deadline deadline(30);
  try {
    ab::find_design(request_for(60, ab::Levels(25, 2), false), {1e6}, deadline,
                    context);
  } catch (const Interrupt&) {
    if (!deadline.passed()) throw;
  }
  return {};
}

// Without this, a core that could start no thread would pass the other checks.
Result meeting(ab::Context& context) {
  std::atomic<std::size_t> present{0};
  try {
    context.run(kThreads, 0, [&](ab::Context& worker) {
      ++present;
      if (comes_true([&] { return present == kThreads; }) &&
          worker.worker() == kThreads - 1)
        throw Interrupt();
    });
  } catch (const Interrupt&) {
    return ab::Columns();
  }
  return {};
}

// The first tasks wait for each other, so that every worker takes one.
Result shared_sum(ab::Context& context) {
  std::atomic<std::size_t> begun{0};
  std::atomic<std::size_t> sum{0};
  std::atomic<bool> have_met{true};
  context.for_each(100, kThreads, [&](std::size_t task, ab::Context& /*own*/) {
    ++begun;
    if (!comes_true([&] { return begun >= kThreads; })) have_met = false;
    sum += task + 1;
  });
  if (have_met && sum == 5050) return ab::Columns();
  return {};
}

}  // namespace

void check_computations() {
  check("threads share out each task once",
        [] { return run(shared_sum, kThreads).has_value(); });
  check("threads run at once, and an exception leaves a worker",
        [] { return run(meeting, kThreads).has_value(); });
  check("an interrupt ends a long search",
        [] { return heeds_interrupt(endless_plan, false); });
  const std::vector<Computation> computations = {
      enumeration(20, ab::Levels(8, 2), 2, 1603),
      enumeration(49, {7, 7, 7}, 2, 147),
      enumeration(24, {3, 2, 2, 2, 2}, 2, 573),
      enumeration(320, ab::Levels(5, 2), 4, 11),
      plan(20, ab::Levels(6, 2), false, 2),
      plan(16, ab::Levels(10, 2), false, 2),
      plan(36, {6, 6, 6}, false, 2),
      plan(40, ab::Levels(39, 2), false, 2),
      plan(14, ab::Levels(23, 2), false, 1),
      plan(36, {2, 2, 2, 3, 3, 3}, true, 2),
      plan(48, {4, 4, 2, 2, 2, 2, 2, 2}, false, 2),
      plan(64, ab::Levels(13, 2), false, 3),
      plan(92, ab::Levels(60, 2), false, 2),
      plan(100, ab::Levels(12, 5), false, 2),
      plan(48, {8, 6, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2}, true, 2),
      plan(45, {15, 3, 3, 3, 3, 3, 3, 3, 3, 3}, false, 2),
      plan(64, {8, 8, 8, 8, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4}, false, 2),
      plan(80, {20, 4, 4, 4, 2, 2, 2, 2, 2, 2}, false, 2),
      plan(128, ab::Levels(20, 2), false, 3),
      laid_out_plan(16, {4, 4, 3, 3, 2}, 1, 1, false, 0.97),
      laid_out_plan(36, {12}, 3, 3, false, 0.75),
      laid_out_plan(52, {13}, 1, 13, false, 0.81),
      laid_out_plan(36, {3, 3, 3, 3}, 2, 6, false, 0.99),
      laid_out_plan(24, {3, 2, 2, 2}, 1, 6, true, 0.44),
      laid_out_plan(36, {12}, 3, 3, false, 0.75, 1),
      laid_out_plan(24, {3, 2, 2, 2}, 1, 6, true, 0.43, 2)};
  for (std::size_t i = 0; i < computations.size(); ++i) {
    const Computation& computation = computations[i];
    const std::string name = "computation " + std::to_string(i + 1);
    Result alone;
    check(name + " has its known result", [&] {
      alone = run(computation, 1);
      return alone.has_value();
    });
    check(name + " is the same on several threads",
          [&] { return run(computation, kThreads) == alone; });
    check(name + " heeds an interrupt",
          [&] { return heeds_interrupt(computation, true); });
  }
}
