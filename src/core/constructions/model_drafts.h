// The sources of drafts for a model and a layout. Each family has a file. A
// draft meets all constraints, and the scale must outlast its source.

#pragma once

#include "core/model_moves/model_moves.h"
#include "core/score/finding.h"

namespace aberration {

// For several factors.
void offer_shifted_blocks(const ModelScale& scale, Sources& offers);
void offer_reblocking(const ModelScale& scale, Sources& offers);

// For main effects that take nearly all runs.
void offer_circulant_matrices(const ModelScale& scale, Sources& offers);

// For squares, or for clear main effects.
void offer_screening_designs(const ModelScale& scale, Sources& offers);

// For one factor in incomplete blocks, with equally many runs per level.
void offer_lattices(const ModelScale& scale, Sources& offers);
void offer_developed_blocks(const ModelScale& scale, Sources& offers);

// Random runs, then all of the above; for clear main effects, only theirs.
Sources model_constructions_for(const ModelScale& scale);

// Whether some cells cannot change the merit, and gives those the least words.
bool has_spare_cells(const Request& request);
Draft with_spare_cells_set(const ModelScale& scale, Draft draft, Task& task);

// Finds the missing columns with the least words, in half of the task. Any
// group of the draft moves them through as many levels as it can.
Draft completed_by_words(const Outline& outline, Draft draft, Task& task);

// Lays out a design that was made without the model, and assigns the factors
// to its columns. Any further column has its blocks.
Draft assigned_array(const ModelScale& scale, Draft draft, Task& task);

}  // namespace aberration
