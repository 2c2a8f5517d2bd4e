// Extends a catalogue by one factor, on many threads but in one order.

#pragma once

#include <functional>

#include "core/base/catalogue.h"
#include "core/enumerate/children.h"

namespace aberration {

// Gets a parent and the new columns of its children. It is called on the
// caller's thread, in the order of the parents.
using BroodSink =
    std::function<void(const DesignView&, const std::vector<std::uint8_t>&)>;

// The parents must have the strength, as far as they have factors. `budget` may
// be null.
void extend_catalogue(const Catalogue& parents, std::uint32_t levels,
                      std::size_t strength, const BroodSink& sink,
                      Context& context, Budget* budget = nullptr);

// The one array of a single factor, from which every enumeration starts.
std::vector<std::uint8_t> first_column(std::size_t runs, std::uint32_t levels);

// The arrays of that size that `passes` accepts, and their ancestors too. They
// come one after the other, each column by column. Throws OverBudget as soon as
// a sample of some step's parents shows that the budget will not do.
std::vector<std::uint8_t> all_arrays(
    std::size_t runs, const Levels& levels, std::size_t strength,
    const std::function<bool(const DesignView&)>& passes, Context& context,
    Budget& budget);

}  // namespace aberration
