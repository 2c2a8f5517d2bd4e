// Runs the core without R, so that LeakSanitizer can see it: every computation
// to its end, and again with an interrupt at its first poll.

#include <algorithm>
#include <cstdio>
#include <functional>
#include <vector>

#include "core/enumerate/extension.h"
#include "core/kernels/kernels.h"
#include "core/pattern/gwlp.h"
#include "core/plan/find_design.h"

namespace ab = aberration;

namespace {

using Computation = std::function<bool(ab::Context&)>;

struct Interrupt {};

Computation enumeration(std::size_t runs, const ab::Levels& levels,
                        std::size_t strength, std::size_t count) {
  return [=](ab::Context& context) {
    ab::Budget budget{std::uint64_t{1} << 50};
    const auto any = [](const ab::DesignView& /*array*/) { return true; };
    return ab::all_arrays(runs, levels, strength, any, context, budget)
               .size() == count * runs * levels.size();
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
  return [=](ab::Context& context) {
    const ab::Request request = request_for(runs, levels, blocked);
    const ab::FoundDesign found = ab::find_design(request, {0.2, 1, true, {}},
                                                  ab::Deadline(1e9), context);
    const ab::Design design = ab::design_of(found.draft.columns, levels);
    const auto methods = {ab::GwlpMethod::kAuto, ab::GwlpMethod::kPairs,
                          ab::GwlpMethod::kCounts, ab::GwlpMethod::kMargins};
    return std::all_of(methods.begin(), methods.end(), [&](auto method) {
      return ab::gwlp(design, strength, method, context) ==
             ab::WordCounts(strength, 0);
    });
  };
}

// The main effects, in `blocks` blocks within each of `replicates`. With
// `is_split`, the first factor is hard. D must reach `least_d`.
Computation laid_out_plan(std::size_t runs, const ab::Levels& levels,
                          std::size_t replicates, std::size_t blocks,
                          bool is_split, double least_d,
                          std::size_t criterion = 0) {
  return [=](ab::Context& context) {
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
    return ab::find_design(request, {0.2, 1, true, {}}, ab::Deadline(1e9),
                           context)
               .d.value >= least_d;
  };
}

bool passes(const Computation& computation, bool is_interrupted) {
  ab::Context::Shared shared = {
      &ab::available_kernels().back(), {}, [&](double, const std::string&) {
        if (is_interrupted) throw Interrupt();
      }};
  shared.last_poll = std::chrono::steady_clock::now();
  ab::Context context(shared, 2);
  try {
    return computation(context);
  } catch (const Interrupt&) {
    return true;
  }
}

}  // namespace

int main() {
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
  int failures = 0;
  for (std::size_t i = 0; i < computations.size(); ++i) {
    if (passes(computations[i], false) && passes(computations[i], true))
      continue;
    std::printf("Computation %zu gave a wrong result.\n", i + 1);
    ++failures;
  }
  return failures;
}
