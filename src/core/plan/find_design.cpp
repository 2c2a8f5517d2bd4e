#include "core/plan/find_design.h"

#include <cmath>

#include "core/plan/model_planner.h"
#include "core/proof/efficiency_bound.h"

namespace aberration {
namespace {

template <typename Planner>
FoundDesign run_planner(Planner& planner, double work, Context& context) {
  bool is_in_time = true;
  context.run(1, work, [&](Context& main) {
    try {
      planner.search(main);
    } catch (const OutOfTime&) {
      is_in_time = false;
    }
  });
  FoundDesign found = planner.result(context);
  found.ran_out_of_time = !is_in_time;
  return found;
}

}  // namespace

FoundDesign find_design(const Request& request, const SearchOptions& options,
                        const Deadline& deadline, Context& context) {
  context.use_default_limits();
  if (request.model) {
    ModelPlanner planner(request, options, deadline, context);
    const auto work = static_cast<double>(ModelSearch::default_budget(request));
    return run_planner(planner, options.effort * work, context);
  }
  WordPlanner planner(request, options, deadline, nullptr);
  const auto work = static_cast<double>(default_work(request));
  FoundDesign found = run_planner(planner, options.effort * work, context);
  found.d_bound =
      std::exp(log_d_bound(for_main_effects(request), 0, false, context));
  return found;
}

}  // namespace aberration
