// Results with a row per term.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/terms/measures.h"
#include "core/terms/terms.h"

namespace aberration {

struct TermRow {
  Term term;
  std::uint64_t levels = 0;
  std::uint64_t square_sum = 0;
  Aberrations values{};
  std::vector<std::int32_t> counts;
};

struct RowRequest {
  // Fill `counts` instead of `values`.
  bool counts = false;
  // Leave out balanced terms.
  bool nonzero = false;
  // If not 0, keep this many, by descending mean aberration.
  std::size_t top = 0;
};

// A row for each term of the given ascending orders.
std::vector<TermRow> rows_of_orders(const Design& design,
                                    const std::vector<std::size_t>& orders,
                                    const RowRequest& request,
                                    Context& context);

// A row for each given term, in that order.
std::vector<TermRow> rows_of_terms(const Design& design,
                                   const std::vector<Term>& terms,
                                   const RowRequest& request, Context& context);

}  // namespace aberration
