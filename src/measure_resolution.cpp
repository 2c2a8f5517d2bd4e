#include <algorithm>

#include "core/pattern/factor_aliasing.h"
#include "glue.h"
#include "singular_values.h"

// For each factor, its largest `average_r2` and largest squared `canonical`
// correlation over the sets of `order` factors.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_worst_aliasing(const Rcpp::List& packed, int order) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    std::vector<double> averages(design.factors());
    std::vector<double> canonical(design.factors());
    ab::for_each_factor_aliasing(
        design, order, glue::canonical_correlations, context,
        [&](std::uint32_t factor, const ab::FactorAliasing& aliasing) {
          averages[factor] =
              std::max(averages[factor], ab::to_double(aliasing.average_r2));
          canonical[factor] =
              std::max(canonical[factor], aliasing.canonical.front());
        });
    return Rcpp::List::create(Rcpp::Named("average_r2") = averages,
                              Rcpp::Named("canonical") = canonical);
  });
}
