// `factors` is a list of `levels` and `names`, such as a packed design.

#include <algorithm>

#include "glue.h"

// The `label`, number of `levels` and `index` in the full factorial, from 1, of
// each term.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_describe_terms(const Rcpp::List& factors, SEXP terms) {
  return glue::run([&](ab::Context& /*context*/) {
    const ab::Levels levels = glue::to_levels(factors["levels"]);
    const std::vector<ab::Term> parsed = glue::to_terms(terms, factors);
    std::vector<double> term_levels;
    std::vector<double> indices;
    for (const ab::Term& term : parsed) {
      term_levels.push_back(static_cast<double>(ab::term_levels(term, levels)));
      indices.push_back(static_cast<double>(ab::index_of(term, levels)) + 1);
    }
    return Rcpp::List::create(
        Rcpp::Named("label") = glue::to_strings(parsed, factors),
        Rcpp::Named("levels") = term_levels, Rcpp::Named("index") = indices);
  });
}

// The names of factors in the labels, in the order of their first use.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_names_in_terms(
    const std::vector<std::string>& labels) {
  return glue::run([&](ab::Context& context) {
    std::vector<std::string> names;
    for (const std::string& label : labels) {
      for (const std::string& name : ab::TermLabels::names_in(label)) {
        if (std::find(names.begin(), names.end(), name) == names.end()) {
          names.push_back(name);
        }
        context.tick(10 * names.size());
      }
    }
    return glue::to_strings(names);
  });
}

// The positions in `names`, from 1, of the factors of one label after another.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_factors_in_sets(const std::vector<std::string>& names,
                                     const std::vector<std::string>& labels) {
  return glue::run([&](ab::Context& /*context*/) {
    const ab::TermLabels reader(names, ab::Levels(names.size(), 2));
    std::vector<int> positions;
    for (const std::string& label : labels) {
      for (const ab::Step step : reader.parse(label)) {
        positions.push_back(static_cast<int>(step.factor) + 1);
      }
    }
    return positions;
  });
}
