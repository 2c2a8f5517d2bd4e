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
    if (!exact) return glue::to_pattern(words, design.runs());
    std::vector<std::string> texts;
    for (const ab::BigInt& count : words) texts.push_back(count.digits());
    return Rcpp::wrap(texts);
  });
}

// [[Rcpp::export(rng = false)]]
int cpp_strength(const Rcpp::List& packed) {
  return glue::run([&](ab::Context& context) {
    return static_cast<int>(ab::strength(glue::to_design(packed), context));
  });
}
