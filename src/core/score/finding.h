// A finished design, with all that is known of it.

#pragma once

#include <memory>
#include <optional>

#include "core/request/task.h"
#include "core/score/tie_score.h"

namespace aberration {

struct Finding {
  Draft draft;
  Score score{};
  // Only if it tied with the best design.
  std::optional<TieScore> tie{};
  // Of the task that found it, and of all that led up to that.
  Tuning tuning{};
  Methods methods{};
};

// By their scores, and then by their ties if both have them.
inline int compare(const Finding& a, const Finding& b) {
  const int order = compare(a.score, b.score);
  return order == 0 && a.tie && b.tie ? compare(*a.tie, *b.tie) : order;
}

// Tasks on any thread read a finding, and none changes it.
using SharedFinding = std::shared_ptr<const Finding>;

}  // namespace aberration
