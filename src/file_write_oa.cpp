#include "core/formats/oa_file.h"
#include "glue.h"

// The records of designs whose cells are codes from 0, numbered from `first`.
// [[Rcpp::export(rng = false)]]
Rcpp::RawVector cpp_oa_records(const Rcpp::List& designs, int first, int bits) {
  return glue::run([&](ab::Context& /*context*/) {
    std::vector<std::uint8_t> bytes;
    auto index = static_cast<std::uint32_t>(first);
    for (const ab::CatalogueEntry& entry : glue::to_catalogue(designs)) {
      if (bytes.empty()) {
        bytes.reserve(designs.size() * (2 * entry.runs * entry.factors + 12));
      }
      ab::append_oa_record(entry.cells, entry.runs, entry.factors, index++,
                           bits, bytes);
    }
    return Rcpp::RawVector(bytes.begin(), bytes.end());
  });
}
