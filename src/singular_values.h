// The measures of a projection that come from singular values.

#pragma once

#include <vector>

#include "core/pattern/cross_table.h"

namespace glue {

// The squared canonical correlations between a table's rows and its columns:
// one fewer than it has rows.
std::vector<double> canonical_correlations(const aberration::CrossTable& table);

// Splits a set's share of A_k over the singular spaces of its interaction's
// model matrix. `table` has the set's last factor as its rows.
std::vector<double> interaction_contributions(
    const aberration::Design& design, const aberration::FactorSet& set,
    const aberration::CrossTable& table);

}  // namespace glue
