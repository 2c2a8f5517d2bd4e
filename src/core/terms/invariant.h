// Tables that do not depend on how levels are numbered.

#pragma once

#include "core/base/context.h"
#include "core/base/design.h"
#include "core/terms/measures.h"
#include "core/terms/table_rows.h"

namespace aberration {

// The size of an invariant table's job, over all sets of factors.
struct InvariantWork {
  double renumberings;
  // Orbits of terms to evaluate, under all those renumberings.
  double evaluations;
};

InvariantWork invariant_work(const Levels& levels, std::size_t order);

// The rough cost of a table of mean aberrations.
double invariant_cost(const Levels& levels, std::size_t runs,
                      std::size_t order);

// Whether the renumbered columns fit in memory, whatever the budget.
bool invariant_is_possible(Levels levels, std::size_t runs, std::size_t order);

// Refuses a table that needs renumbering and is over the budget.
void check_invariant_budget(const Design& design, std::size_t order,
                            const Context& context);

// The sum, over all sets of `order` factors, of the set's worst table under any
// numbering of its factors' levels.
Table invariant_table(const Design& design, std::size_t order, Measure measure,
                      Context& context);

}  // namespace aberration
