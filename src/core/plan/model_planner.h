// Shares the work between the search for a model's D and that for the least
// words, whose designs are starts for the first. Their turns do not depend on
// the effort, which only decides where they end.

#pragma once

#include <optional>

#include "core/plan/model_search.h"
#include "core/plan/word_planner.h"

namespace aberration {

class ModelPlanner {
 public:
  // The first three must outlast this.
  ModelPlanner(const Request& request, const SearchOptions& options,
               const Deadline& deadline, Context& context);
  ModelPlanner(const ModelPlanner&) = delete;
  ModelPlanner& operator=(const ModelPlanner&) = delete;

  // Throws OutOfTime.
  void search(Context& context);
  FoundDesign result(Context& context);

 private:
  double spent() const;
  Draft with_own_levels(Draft array) const;
  void run_arrays(Context& context);
  bool matches_arrays(Context& context) const;
  bool has_same_words() const;

  const Request& request_;
  const SearchOptions& options_;
  ModelSearch model_;
  Request array_request_;
  SearchOptions array_options_;
  // Unless arrays are of no use.
  std::optional<WordPlanner> arrays_;
};

}  // namespace aberration
