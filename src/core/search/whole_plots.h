// Random runs and moves that keep hard factors fixed within their whole plots,
// and no run forbidden.

#pragma once

#include "core/search/model_score.h"
#include "core/search/task.h"

namespace aberration {

// With each level as often as can be in each outermost block. An Error if the
// exclusions leave no way to fill the whole plots.
Columns random_runs(const Request& request, Work& work);

// Changes some cells or whole plots at random.
void shake(const Request& request, Columns& columns, Work& work);

// Gives whole plots other levels, as long as that raises D. True if it did.
bool improve_plots(const ModelScale& scale, Columns& columns, Work& work);

// Sorts the runs so that they fill the whole plots. False if they cannot.
bool fill_plots(const ModelScale& scale, Columns& columns);

}  // namespace aberration
