#include "core/choose/fingerprint.h"
#include "glue.h"

// A list with `fingerprints`, cut to what a double holds, or with `unusable`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fingerprints(const Rcpp::List& designs) {
  return glue::run([&](ab::Context& context) {
    const ab::Catalogue catalogue = glue::to_catalogue(designs);
    std::vector<double> values(catalogue.size());
    try {
      ab::for_each_entry(
          values.size(), ab::workers_across(values.size(), 1e4, context),
          context,
          [&](std::size_t i, ab::EntryDecoder& decoder, ab::Context& worker) {
            values[i] = static_cast<double>(
                ab::fingerprint(decoder.design(catalogue, i), worker) >> 11);
          });
    } catch (const ab::UnusableEntry& entry) {
      return glue::unusable(entry);
    }
    return Rcpp::List::create(Rcpp::Named("fingerprints") = values);
  });
}
