// Tables go to and from R with a column per term.

#include "core/counting/convolution.h"
#include "glue.h"

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_all_counts(const Rcpp::List& packed) {
  return glue::run([&](ab::Context& context) -> Rcpp::NumericVector {
    const ab::TermTable counts =
        ab::all_counts(glue::to_design(packed), context);
    return {counts.begin(), counts.end()};
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_convolution_residuals(const Rcpp::NumericVector& counts,
                                              int levels) {
  return glue::run([&](ab::Context& context) -> Rcpp::NumericVector {
    const ab::TermTable residuals = ab::convolution_residuals(
        ab::TermTable(counts.begin(), counts.end()), levels, context);
    return {residuals.begin(), residuals.end()};
  });
}
