// The moves that raise a design's merit for a model. Kept runs stay, hard
// factors stay fixed within their whole plots, and no run becomes a forbidden
// one.

#pragma once

#include "core/request/task.h"
#include "core/score/model_scale.h"

namespace aberration {

// By all the moves that the layout allows. Like the next two, it leaves in
// `columns` the best that it meets, also if time runs out.
void raise_merit(const ModelScale& scale, Columns& columns, Task& task);

// A tabu search on single cells, for the first stage. It climbs to the top, and
// goes on until `patience` steps in a row bring no gain or the task is spent.
void exchange_cells(const ModelScale& scale, std::size_t patience,
                    Columns& columns, Task& task);

// The same for runs that are chosen from candidates.
void exchange_points(const ModelScale& scale, std::size_t patience,
                     Columns& columns, Task& task);

// Gives these runs candidates at random.
void redraw_points(const Request& request, const RunList& runs,
                   Columns& columns, Work& work);

// Annealing that swaps whole runs between the blocks of that stage. It cools
// for `work`, and then climbs to the top.
void interchange_runs(const ModelScale& scale, std::size_t stage,
                      std::uint64_t work, Columns& columns, Task& task);

// Changes a design, or returns false.
using Proposal = std::function<bool(Columns&)>;

// Takes every proposal that is allowed and not for the worse, for that much
// work. Each is scored from scratch, with its words if its merit is the
// leader's.
void walk_designs(const ModelScale& scale, const Proposal& propose,
                  std::uint64_t length, Columns& columns, Task& task);

// Trades two like columns, or two levels of one. That changes no word count.
bool reassign_factors(const Request& request, Columns& columns, Random& random);

// With each level as often as can be in each outermost block. An Error if the
// exclusions leave no way to fill the whole plots.
Columns random_runs(const Request& request, Work& work);

// Changes some cells or whole plots at random.
void shake(const Request& request, Columns& columns, Work& work);

// Gives each whole plot the level with the greatest merit.
void improve_plots(const ModelScale& scale, Columns& columns, Work& work);

// Sorts the runs so that they fill the whole plots. False if they cannot.
bool fill_plots(const ModelScale& scale, Columns& columns);

}  // namespace aberration
