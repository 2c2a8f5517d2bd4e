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

// The other methods can use threads. A constant keeps what a report can afford
// the same on any number of them.
constexpr double kOneThreadPenalty = 1.5;

double pair_count(const Design& design) { return binomial(design.runs(), 2); }

struct Plan {
  GwlpMethod method;
  double cost;
};

Plan cheaper(const Plan& a, const Plan& b) { return b.cost < a.cost ? b : a; }

// The cheaper of the methods that yield every order at once.
Plan plan_all_orders(const Design& design, const Context& context) {
  const double pairs = pair_count(design) <= context.limits().max_terms
                           ? pairs_cost(design)
                           : kImpossible;
  const double transform =
      full_factorial_size(design.levels()) <= kMaxTransformPoints
          ? transform_cost(design)
          : kImpossible;
  return cheaper({GwlpMethod::kPairs, pairs},
                 {GwlpMethod::kTransform, kOneThreadPenalty * transform});
}

double terms_up_to(const Design& design, std::size_t max_order) {
  const std::vector<double> terms = terms_by_order(design.levels(), max_order);
  return std::accumulate(terms.begin() + 1, terms.end(), 0.0);
}

// `plan`, or a cheaper method that stops at `max_order`.
Plan plan_low_orders(const Design& design, std::size_t max_order, Plan plan,
                     const Context& context) {
  const double limit = context.limits().max_terms;
  const double margins = margins_cost(design, max_order);
  if (margins <= limit) plan = cheaper(plan, {GwlpMethod::kMargins, margins});
  const auto cells = static_cast<double>(design.runs() * design.factors());
  const double setup =
      static_cast<double>(max_order) * (kWalkSetupCost + cells / 4);
  if (setup >= plan.cost || terms_up_to(design, max_order) > limit) return plan;
  return cheaper(plan, {GwlpMethod::kCounts,
                        setup + cost_of_walks_up_to(design, max_order)});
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
    const Plan all = plan_all_orders(design, context);
    method = plan_low_orders(design, max_order, all, context).method;
  }
  if (method == GwlpMethod::kMargins) {
    return gwlp_by_margins(design, max_order, context);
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
  const Plan all = plan_all_orders(design, context);
  for (std::size_t order = 1; order <= most; ++order) {
    const GwlpMethod method =
        plan_low_orders(design, order, all, context).method;
    if (method == all.method) {
      const WordCounts words = gwlp(design, most, method, context);
      return static_cast<std::size_t>(
          std::find_if(words.begin(), words.end(),
                       [](const BigInt& count) { return count != 0; }) -
          words.begin());
    }
    const BigInt words = method == GwlpMethod::kCounts
                             ? sum_of_terms(design, order, context)
                             : gwlp_by_margins(design, order, context).back();
    if (words != 0) return order - 1;
  }
  return most;
}

std::size_t affordable_order(const Design& design, double cost,
                             const Context& context) {
  const Plan all = plan_all_orders(design, context);
  if (all.cost <= cost) return design.factors();
  std::size_t order = 0;
  while (order < design.factors() &&
         plan_low_orders(design, order + 1, all, context).cost <= cost) {
    ++order;
  }
  return order;
}

std::size_t lowest_aliased_order(const Design& design, Context& context) {
  return std::min(strength(design, context) + 1, design.factors());
}

}  // namespace aberration
