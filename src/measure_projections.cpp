#include "core/pattern/projections.h"

#include "core/pattern/gwlp.h"
#include "glue.h"

// `factors` (labels), `words`, and the sets' `members`, from 1, one set after
// another, `order` each.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projections(const Rcpp::List& packed,
                           const Rcpp::IntegerVector& orders, int top) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    const std::uint64_t runs = design.runs();
    std::vector<ab::Term> sets;
    std::vector<double> words;
    std::vector<int> sizes;
    std::vector<int> members;
    for (const ab::Projection& projection : ab::worst_projections(
             design, glue::to_orders(orders, design, context), top, context)) {
      sets.emplace_back();
      for (const std::uint32_t factor : projection.factors) {
        sets.back().push_back({factor, 1});
        members.push_back(static_cast<int>(factor) + 1);
      }
      words.push_back(ab::word_lengths({projection.words}, runs).front());
      sizes.push_back(static_cast<int>(projection.factors.size()));
    }
    return Rcpp::List::create(
        Rcpp::Named("factors") = glue::to_strings(sets, packed),
        Rcpp::Named("words") = words, Rcpp::Named("order") = sizes,
        Rcpp::Named("members") = members);
  });
}
