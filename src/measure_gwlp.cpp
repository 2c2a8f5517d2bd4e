#include "core/pattern/gwlp.h"

#include "glue.h"

// `method` is the position in ab::GwlpMethod. With `exact`, the result is the
// digits of n^2 A_k.
// [[Rcpp::export(rng = false)]]
SEXP cpp_gwlp(const Rcpp::List& packed, int max_order, int method, bool exact) {
  return glue::run([&](ab::Context& context) -> SEXP {
    const ab::Design design = glue::to_design(packed);
    const ab::WordCounts words = ab::gwlp(
        design, max_order, static_cast<ab::GwlpMethod>(method), context);
    std::vector<std::string> texts;
    if (exact) {
      for (const ab::BigInt& count : words) texts.push_back(count.digits());
      return Rcpp::wrap(texts);
    }
    const std::vector<double> values = ab::word_lengths(words, design.runs());
    Rcpp::NumericVector result(values.begin(), values.end());
    for (int k = 1; k <= max_order; ++k) {
      texts.push_back("A" + std::to_string(k));
    }
    result.names() = texts;
    return result;
  });
}

// [[Rcpp::export(rng = false)]]
int cpp_strength(const Rcpp::List& packed) {
  return glue::run([&](ab::Context& context) {
    return static_cast<int>(ab::strength(glue::to_design(packed), context));
  });
}
