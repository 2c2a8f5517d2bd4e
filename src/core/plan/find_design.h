// The best design for a request that a given amount of work finds.

#pragma once

#include <optional>
#include <vector>

#include "core/base/fraction.h"
#include "core/request/task.h"
#include "core/score/model_scale.h"

namespace aberration {

struct SearchOptions {
  // The work, as a multiple of the default for the size.
  double effort = 1;
  std::uint64_t seed = 1;
  // Whether to choose among the designs with the best words.
  bool breaks_ties = true;
  // Designs to start from. Each has a column for every factor, and perhaps one
  // for the block. Each starts with the kept runs.
  std::vector<Draft> starts{};
  // A source or a local search to do without.
  std::string left_out{};
};

// The first aim that is not proved: its value, and a lower bound on it.
struct OpenAim {
  Aim aim;
  Fraction value;
  Fraction bound;
};

// What the benchmark wants to know of a search.
struct Account {
  double work = 0;
  // The work that would remain in a row on any number of threads.
  double chain = 0;
  Methods tried;
  // Those that led to the result.
  Methods credited;

  void add(std::uint64_t more_work, std::uint64_t more_chain) {
    work += static_cast<double>(more_work);
    chain += static_cast<double>(more_chain);
  }
};

struct FoundDesign {
  // Without a model, any blocks are its last column.
  Draft draft;
  // Without a model, there is only a bound on the D of the main effects.
  Rating rating;
  Rating d;
  // All aims up to this order are proved least.
  std::size_t proved_order = 0;
  bool is_optimal = false;
  // No design that is as good in all else has better tables.
  bool is_tie_proved = false;
  // Empty also if all the aims that were compared are proved.
  std::optional<OpenAim> open;
  bool is_singular = false;
  // The worst term first would do without its complete aliasing.
  bool is_avoidable = false;
  // Whether the main effects are clear, if that is demanded or some factor is
  // quantitative.
  bool is_clear = false;
  bool ran_out_of_time = false;
  Account account;
};

// Unless the deadline passes, the result depends on the arguments alone. More
// effort only goes on for longer, so it never gives a worse design.
FoundDesign find_design(const Request& request, const SearchOptions& options,
                        const Deadline& deadline, Context& context);

}  // namespace aberration
