// The sources of drafts. Each family has a file, and offers what suits the
// request; the search then finds out which offers pay.

#pragma once

#include <functional>
#include <vector>

#include "core/search/task.h"

namespace aberration {

// Makes another draft for each task. The request must outlast it.
using Construction = std::function<Draft(Task&)>;
using Constructions = std::vector<Construction>;

// Only fold-overs have the kept runs; the others serve requests without any.
void offer_fold_overs(const Request& request, Constructions& offers);
void offer_full_factorial(const Request& request, Constructions& offers);
void offer_codes(const Request& request, Constructions& offers);
void offer_hadamard_arrays(const Request& request, Constructions& offers);
void offer_developed_schemes(const Request& request, Constructions& offers);
void offer_kronecker_arrays(const Request& request, Constructions& offers);
void offer_packed_arrays(const Request& request, Constructions& offers);
void offer_cyclic_symmetries(const Request& request, Constructions& offers);

// The fractions that equations modulo primes define. Each number of levels must
// divide the runs.
Construction regular_fractions(const Request& request);

// All of them, then an empty draft for each symmetry that the size allows.
Constructions constructions_for(const Request& request);

}  // namespace aberration
