// How well each factor of a set is explained by the set's other factors.

#pragma once

#include <cstdint>
#include <functional>

#include "core/base/context.h"
#include "core/pattern/cross_table.h"

namespace aberration {

// What is known of one factor in one set.
struct FactorAliasing {
  // The mean of the squared canonical correlations.
  Fraction average_r2;
  // Those correlations: one fewer than the factor has levels.
  std::vector<double> canonical;
};

// Finds a table's squared canonical correlations.
using CanonicalSolver = std::function<std::vector<double>(const CrossTable&)>;

// Calls visit(factor, aliasing) for each factor of each set of `order` factors,
// on the calling thread. Without a solver, `canonical` means nothing.
void for_each_factor_aliasing(
    const Design& design, std::size_t order, const CanonicalSolver& solver,
    Context& context,
    const std::function<void(std::uint32_t, const FactorAliasing&)>& visit);

}  // namespace aberration
