// The least aliased design for a request that a given amount of work finds.

#pragma once

#include <optional>
#include <vector>

#include "core/base/context.h"
#include "core/base/fraction.h"
#include "core/search/task.h"

namespace aberration {

struct SearchOptions {
  // The work, as a multiple of the default for the size.
  double effort = 1;
  std::uint64_t seed = 1;
  // Whether to choose among the designs with the best words.
  bool breaks_ties = true;
  // Designs to start from. Each has a column for every factor, and perhaps one
  // for the block. Each starts with the kept runs.
  std::vector<Draft> starts;
};

// The first aim that is not proved: its value, and a lower bound on it.
struct OpenAim {
  Aim aim;
  Fraction value;
  Fraction bound;
};

struct FoundDesign {
  Draft draft;
  // With a model: its D, and whether that is proved greatest.
  double d = 0;
  bool is_d_proved = false;
  // No design that is as good in the earlier stages has a greater D. Without a
  // model, that is of the main effects.
  double d_bound = 1;
  // All aims up to this order are proved least.
  std::size_t proved_order = 0;
  bool is_optimal = false;
  // No design with its words and its D has better tables.
  bool is_tie_proved = false;
  // Empty also if all the aims that were compared are proved.
  std::optional<OpenAim> open;
  bool is_singular = false;
  bool ran_out_of_time = false;
};

// Unless the deadline passes, the result depends on the arguments alone, and
// more effort never makes its D or its words worse.
FoundDesign find_design(const Request& request, const SearchOptions& options,
                        const Deadline& deadline, Context& context);

}  // namespace aberration
