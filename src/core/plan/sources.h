// Where a planner's designs come from, and how much work it has for them.

#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "core/constructions/constructions.h"
#include "core/search/score.h"

namespace aberration {

struct Finding {
  Draft draft;
  DesignScore score;
  Tuning tuning;
};

struct Source {
  Construction construct;
  std::optional<Finding> best;
  // The work that its last new draft took.
  std::uint64_t cost = UINT64_MAX;
};

// Small requests need less than their runs would be given, and so does a choice
// among regular fractions.
inline std::uint64_t default_work(const Request& request) {
  const std::uint64_t cells =
      (request.runs - request.kept_runs()) * request.columns();
  const std::uint64_t by_runs =
      3000000000 +
      45000000 * (std::clamp<std::uint64_t>(request.runs, 72, 300) - 72);
  return std::min(by_runs, 20000000 + 60000 * cells * cells) /
         (request.regular ? 2 : 1);
}

inline std::uint64_t short_task_work(const Request& request) {
  return default_work(request) / 512;
}

}  // namespace aberration
