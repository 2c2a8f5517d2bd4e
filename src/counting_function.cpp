#include <algorithm>

#include "core/counting/spectrum.h"
#include "glue.h"

// For each run, its point of the full factorial, from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_points(const Rcpp::List& packed) {
  return glue::run([&](ab::Context& /*context*/) -> Rcpp::IntegerVector {
    const ab::Design design = glue::to_design(packed);
    std::vector<std::uint32_t> points =
        ab::point_indices(design, ab::first_set(design.factors()));
    for (std::uint32_t& point : points) ++point;
    return {points.begin(), points.end()};
  });
}

// The non-zero entries of a transformed counting function, in the order of
// results.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_nonzero_terms(const Rcpp::List& packed,
                             std::vector<std::complex<double>> spectrum) {
  return glue::run([&](ab::Context& context) {
    const ab::Levels levels = glue::to_levels(packed["levels"]);
    const std::vector<std::size_t> kept =
        ab::settle_spectrum(spectrum, levels, context);
    if (static_cast<double>(kept.size()) > context.limits().max_rows) {
      ab::refuse("The counting function has " +
                     ab::format_count(static_cast<double>(kept.size())) +
                     " terms",
                 context.limits().max_rows, "max_rows",
                 "Use `term_aberrations()` for the terms of low order.");
    }
    std::vector<ab::Term> terms;
    terms.reserve(kept.size());
    for (const std::size_t index : kept)
      terms.push_back(ab::term_at(index, levels));
    std::sort(terms.begin(), terms.end(),
              [&](const ab::Term& a, const ab::Term& b) {
                context.tick(20);
                return ab::comes_before(a, b);
              });
    std::vector<int> orders;
    ab::Spectrum sums;
    for (const ab::Term& term : terms) {
      orders.push_back(static_cast<int>(term.size()));
      sums.push_back(spectrum[ab::index_of(term, levels)]);
    }
    return Rcpp::List::create(
        Rcpp::Named("term") = glue::to_strings(terms, packed),
        Rcpp::Named("order") = orders, Rcpp::Named("sum") = sums);
  });
}
