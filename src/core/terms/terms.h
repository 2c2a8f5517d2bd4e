// Terms: their levels, order, numbers and labels.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/base/context.h"
#include "core/base/design.h"

namespace aberration {

// One factor of a term, with its non-zero exponent.
struct Step {
  std::uint32_t factor;
  std::uint32_t exponent;
};

// Steps by ascending factor. The constant term has none.
using Term = std::vector<Step>;

// The order of results: by order, then by factors, then by exponents.
bool comes_before(const Term& a, const Term& b);

// The number of levels of one step, and of a term: t.
std::uint32_t step_levels(Step step, const Levels& levels);
std::uint64_t term_levels(const Term& term, const Levels& levels);

// What each level of the step's factor adds to the level of a term with t
// levels: exponent * t / s.
std::uint64_t step_unit(Step step, const Levels& levels, std::uint64_t t);

// (a + b) mod t, for a and b below t.
inline std::uint64_t add_levels(std::uint64_t a, std::uint64_t b,
                                std::uint64_t t) {
  return a + b >= t ? a + b - t : a + b;
}

// The term at an index of the full factorial, first factor varying fastest.
Term term_at(std::size_t index, const Levels& levels);

// Its inverse, for a full factorial that fits in memory.
std::size_t index_of(const Term& term, const Levels& levels);

// The term raised to a power, without the steps that vanish.
Term power_of(const Term& term, std::uint64_t power, const Levels& levels);

// The numbers of terms of orders 0..max_order; may be infinite.
std::vector<double> terms_by_order(const Levels& levels, std::size_t max_order);

// The number of terms of the given ascending orders.
double terms_of_orders(const Levels& levels,
                       const std::vector<std::size_t>& orders);

// Refuses to visit more terms than the limit.
void check_term_count(double terms, const Context& context);

// Labels such as "A:B^2". A name that could be misread stands in backticks.
class TermLabels {
 public:
  TermLabels(const std::vector<std::string>& names, Levels levels);

  std::string format(const Term& term) const;
  Term parse(std::string_view label) const;

  // The names of the factors in a label.
  static std::vector<std::string> names_in(std::string_view label);

 private:
  std::vector<std::string> written_;
  std::unordered_map<std::string, std::uint32_t> factor_of_;
  Levels levels_;
};

}  // namespace aberration
