// The sources of drafts for a model and a layout. Each family has a file.

#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/search/model_score.h"
#include "core/search/task.h"

namespace aberration {

// The best design so far, which a construction may build on or aim at.
struct Leader {
  Draft draft;
  ModelScore score;
};

// Makes another draft for each task, or none. A draft meets all constraints.
// The scale must outlast it.
using ModelConstruction =
    std::function<std::optional<Draft>(const Leader&, Task&)>;
using ModelConstructions = std::vector<ModelConstruction>;

// For several factors.
void offer_linear_columns(const ModelScale& scale, ModelConstructions& offers);
void offer_shifted_blocks(const ModelScale& scale, ModelConstructions& offers);
void offer_reblocking(const ModelScale& scale, ModelConstructions& offers);

// For one factor in incomplete blocks, with equally many runs per level.
void offer_lattices(const ModelScale& scale, ModelConstructions& offers);
void offer_developed_blocks(const ModelScale& scale,
                            ModelConstructions& offers);

// Random runs, then all of the above.
ModelConstructions model_constructions_for(const ModelScale& scale);

// Gives the leader's factors outside the model the least words. Null if there
// are none.
ModelConstruction spare_factors(const ModelScale& scale);

// Finds the missing columns with the least words, in half of the task. Any
// group of the draft moves them through as many levels as it can.
Draft completed_by_words(const Request& request, Draft draft, Task& task);

// Lays out a design that was made without the model, and assigns the factors
// to its columns. Any further column has its blocks.
std::optional<Draft> assigned_array(const ModelScale& scale, Draft draft,
                                    const Leader& leader, Task& task);

}  // namespace aberration
