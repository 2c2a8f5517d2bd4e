#include "core/pattern/gwlp.h"
#include "core/terms/walk.h"
#include "glue.h"

// What a report can hold without keeping its reader waiting: the GWLP up to
// `max_order` and, if `can_walk`, the terms of the lowest aliased `order`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan_assessment(const Rcpp::List& packed) {
  return glue::run([&](ab::Context& context) {
    constexpr double kPatience = 5e9;
    const ab::Design design = glue::to_design(packed);
    const std::size_t strength = ab::strength(design, context);
    const std::size_t order = std::min(strength + 1, design.factors());
    const double terms = ab::terms_of_orders(design.levels(), {order});
    return Rcpp::List::create(
        Rcpp::Named("strength") = static_cast<int>(strength),
        Rcpp::Named("order") = static_cast<int>(order),
        Rcpp::Named("max_order") = static_cast<int>(
            std::max(order, ab::affordable_order(design, kPatience, context))),
        Rcpp::Named("can_walk") =
            terms <= context.limits().max_terms &&
            ab::walk_cost(design, terms, ab::Visit::kOnePerOrbit) <= kPatience);
  });
}

// The numbers of terms of orders 0 to `max_order`.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_terms_by_order(const Rcpp::IntegerVector& levels,
                                       int max_order) {
  return ab::terms_by_order(glue::to_levels(levels), max_order);
}
