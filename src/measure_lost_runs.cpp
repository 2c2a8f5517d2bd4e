#include "core/pattern/lost_runs.h"

#include "glue.h"

// `runs`, from 1, and `words`: matrices with a row for each set.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lost_runs(const Rcpp::List& packed, int count, int max_order,
                         int top) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    const std::vector<ab::Loss> losses =
        ab::least_losses(design, count, max_order, top, context);
    const auto rows = static_cast<int>(losses.size());
    Rcpp::IntegerMatrix runs(rows, count);
    Rcpp::NumericMatrix words(rows, max_order);
    for (int row = 0; row < rows; ++row) {
      const ab::Loss& loss = losses[row];
      for (int i = 0; i < count; ++i) {
        runs(row, i) = static_cast<int>(loss.runs[i]) + 1;
      }
      const std::vector<double> lengths =
          ab::word_lengths(loss.words, design.runs() - count);
      for (int k = 0; k < max_order; ++k) words(row, k) = lengths[k];
      context.tick(50 * lengths.size());
    }
    return Rcpp::List::create(Rcpp::Named("runs") = runs,
                              Rcpp::Named("words") = words);
  });
}
