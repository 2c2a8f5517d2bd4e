#include "core/pattern/lower_bound.h"
#include "glue.h"

// [[Rcpp::export(rng = false)]]
double cpp_gwlp_lower_bound(int runs, const Rcpp::IntegerVector& levels,
                            int order) {
  return glue::run([&](ab::Context& context) {
    return ab::to_double(
        ab::gwlp_lower_bound(runs, glue::to_levels(levels), order, context));
  });
}
