// What every entry point needs: R values in, a Context to run in, R errors out.

#pragma once

#include <RcppArmadillo.h>

#include <new>
#include <string>
#include <vector>

#include "core/base/catalogue.h"
#include "core/base/context.h"
#include "core/base/design.h"
#include "core/base/error.h"
#include "core/model/model.h"
#include "core/pattern/gwlp.h"
#include "core/terms/terms.h"

namespace ab = aberration;

namespace glue {

// A Context set up from R's options. It checks for interrupts and, after two
// seconds, reports progress.
class Session {
 public:
  // `report`, if it is a function, is called instead of showing progress.
  explicit Session(SEXP report);
  ab::Context& context() { return context_; }

 private:
  ab::Context::Shared shared_;
  ab::Context context_;
};

// Raises an R error of class "aberration_error_<kind>".
[[noreturn]] void raise(const char* kind, const std::string& message);

// Runs body(context), and turns the core's errors into classed R errors.
template <typename Body>
auto run(const Body& body, SEXP report = R_NilValue) {
  const char* kind = "too_large";
  std::string message;
  try {
    Session session(report);
    return body(session.context());
  } catch (const ab::Error& error) {
    kind = error.kind();
    message = error.what();
  } catch (const std::bad_alloc&) {
    message = "There is not enough memory for this computation.";
  }
  raise(kind, message);
}

ab::Levels to_levels(const Rcpp::IntegerVector& levels);

// `packed` is a result of pack_design().
ab::Design to_design(const Rcpp::List& packed);
ab::TermLabels to_labels(const Rcpp::List& packed);

// `designs` holds raw matrices and results of pack_design().
ab::Catalogue to_catalogue(const Rcpp::List& designs);

// list(unusable = the design's position), for R to explain.
Rcpp::List unusable(const ab::UnusableEntry& entry);

// From labels, or from an integer matrix of exponents with a row per term.
std::vector<ab::Term> to_terms(SEXP terms, const Rcpp::List& packed);

// From exponents, with a row per factor and a column per effect.
std::vector<ab::Effect> to_effects(const Rcpp::IntegerMatrix& powers,
                                   const std::vector<ab::Settings>& settings);
std::vector<ab::Settings> to_settings(const Rcpp::List& settings);

// The given orders or, for none, the lowest with any aliasing.
std::vector<std::size_t> to_orders(const Rcpp::IntegerVector& orders,
                                   const ab::Design& design,
                                   ab::Context& context);

// The named vector A1, A2, ...
Rcpp::NumericVector to_pattern(const ab::WordCounts& words, std::uint64_t runs);

Rcpp::CharacterVector to_strings(const std::vector<std::string>& texts);

// The labels of terms.
Rcpp::CharacterVector to_strings(const std::vector<ab::Term>& terms,
                                 const Rcpp::List& packed);

}  // namespace glue
