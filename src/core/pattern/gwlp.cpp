#include "core/pattern/gwlp.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/base/error.h"
#include "core/terms/table.h"
#include "core/terms/walk.h"

namespace aberration {
namespace {

constexpr double kImpossible = std::numeric_limits<double>::infinity();

// What one walk costs before its first term.
constexpr double kWalkSetupCost = 5000;

double pair_count(const Design& design) { return binomial(design.runs(), 2); }

struct Plan {
  GwlpMethod method;
  double cost;
};

// The cheaper of the methods that yield every order at once.
Plan plan_without_walk(const Design& design, const Context& context) {
  const double pairs = pair_count(design) <= context.limits().max_terms
                           ? pairs_cost(design)
                           : kImpossible;
  const double transform =
      full_factorial_size(design.levels()) <= kMaxTransformPoints
          ? transform_cost(design)
          : kImpossible;
  return transform < pairs ? Plan{GwlpMethod::kTransform, transform}
                           : Plan{GwlpMethod::kPairs, pairs};
}

double terms_up_to(const Design& design, std::size_t max_order) {
  const std::vector<double> terms = terms_by_order(design.levels(), max_order);
  return std::accumulate(terms.begin() + 1, terms.end(), 0.0);
}

bool walk_is_cheaper(const Design& design, std::size_t max_order, double cost,
                     const Context& context) {
  const auto cells = static_cast<double>(design.runs() * design.factors());
  const double setup =
      static_cast<double>(max_order) * (kWalkSetupCost + cells / 4);
  if (setup >= cost) return false;
  const double terms = terms_up_to(design, max_order);
  return terms <= context.limits().max_terms &&
         setup + walk_cost(design, terms, Visit::kOnePerOrbit) < cost;
}

WordCounts gwlp_by_counts(const Design& design, std::size_t max_order,
                          Context& context) {
  check_term_count(terms_up_to(design, max_order), context);
  WordCounts words;
  for (std::size_t order = 1; order <= max_order; ++order) {
    words.push_back(sum_of_terms(design, order, context));
  }
  return words;
}

}  // namespace

WordCounts gwlp(const Design& design, std::size_t max_order, GwlpMethod method,
                Context& context) {
  if (method == GwlpMethod::kAuto) {
    const Plan plan = plan_without_walk(design, context);
    method = walk_is_cheaper(design, max_order, plan.cost, context)
                 ? GwlpMethod::kCounts
                 : plan.method;
  }
  if (method == GwlpMethod::kCounts) {
    return gwlp_by_counts(design, max_order, context);
  }
  if (method == GwlpMethod::kTransform) {
    const double points = full_factorial_size(design.levels());
    if (points > kMaxTransformPoints) {
      throw Error("too_large", "The full factorial has " +
                                   format_count(points) +
                                   " points; the transform takes up to " +
                                   format_count(kMaxTransformPoints) +
                                   ".\nUse `method = \"auto\"`.");
    }
    return gwlp_by_transform(design, max_order, context);
  }
  if (pair_count(design) > context.limits().max_terms) {
    refuse("This would compare " + format_count(pair_count(design)) +
               " pairs of runs",
           context.limits().max_terms, "max_terms",
           "Ask for a low `max_order`, with `method = \"auto\"`.");
  }
  return gwlp_by_pairs(design, max_order, context);
}

WordCounts words_with_last(const Design& design, WordCounts words,
                           Context& context) {
  const std::size_t others = design.factors() - 1;
  const WordCounts without =
      gwlp(design.select(first_set(others)), std::min(words.size(), others),
           GwlpMethod::kAuto, context);
  for (std::size_t k = 0; k < without.size(); ++k) words[k] -= without[k];
  return words;
}

std::vector<double> word_lengths(const WordCounts& words, std::uint64_t runs) {
  std::vector<double> values;
  values.reserve(words.size());
  for (const BigInt& count : words) {
    values.push_back(to_double({count, runs * runs}));
    if (std::isinf(values.back())) {
      throw Error("too_large",
                  "A" + std::to_string(values.size()) +
                      " is too large for a double.\nUse `gwlp()` with `exact = "
                      "TRUE`, or a lower `max_order`.");
    }
  }
  return values;
}

std::size_t strength(const Design& design, Context& context) {
  // Strength k takes at least 2^k runs.
  const std::size_t most = std::min(
      design.factors(), static_cast<std::size_t>(std::log2(design.runs())));
  const Plan plan = plan_without_walk(design, context);
  for (std::size_t order = 1; order <= most; ++order) {
    if (!walk_is_cheaper(design, order, plan.cost, context)) {
      const WordCounts words = gwlp(design, most, plan.method, context);
      return static_cast<std::size_t>(
          std::find_if(words.begin(), words.end(),
                       [](const BigInt& count) { return count != 0; }) -
          words.begin());
    }
    if (sum_of_terms(design, order, context) != 0) return order - 1;
  }
  return most;
}

std::size_t affordable_order(const Design& design, double cost,
                             const Context& context) {
  if (plan_without_walk(design, context).cost <= cost) return design.factors();
  std::size_t order = 0;
  while (order < design.factors() &&
         walk_is_cheaper(design, order + 1, cost, context)) {
    ++order;
  }
  return order;
}

std::size_t lowest_aliased_order(const Design& design, Context& context) {
  return std::min(strength(design, context) + 1, design.factors());
}

}  // namespace aberration
