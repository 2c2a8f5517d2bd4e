#include "core/choose/best_columns.h"

#include "glue.h"

// `criterion` is the position in ab::Criterion.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_best_columns(const Rcpp::List& packed,
                            const Rcpp::IntegerVector& levels, int criterion,
                            int max_order, double seconds) {
  return glue::run([&](ab::Context& context) {
    const ab::BestColumns best =
        ab::best_columns(glue::to_design(packed), glue::to_levels(levels),
                         static_cast<ab::Criterion>(criterion), max_order,
                         ab::Deadline(seconds), context);
    std::vector<int> columns;
    for (const std::uint32_t column : best.columns) {
      columns.push_back(static_cast<int>(column) + 1);
    }
    return Rcpp::List::create(Rcpp::Named("columns") = columns,
                              Rcpp::Named("optimal") = best.optimal);
  });
}
