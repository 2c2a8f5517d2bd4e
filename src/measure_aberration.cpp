#include "core/terms/measures.h"
#include "glue.h"

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_count_aberrations(const Rcpp::IntegerVector& counts) {
  return glue::run([&](ab::Context& /*context*/) {
    ab::LevelCounts sparse = {static_cast<std::uint64_t>(counts.size()), {}};
    for (R_xlen_t level = 0; level < counts.size(); ++level) {
      if (counts[level] == 0) continue;
      sparse.cells.push_back(
          {static_cast<std::uint64_t>(level), counts[level]});
    }
    const ab::Aberrations values = ab::aberrations_of(sparse);
    return Rcpp::NumericVector::create(
        Rcpp::Named("aberration") = values.plain,
        Rcpp::Named("mean_aberration") = values.mean,
        Rcpp::Named("orbit_aberration") = values.orbit);
  });
}
