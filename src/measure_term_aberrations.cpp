#include <algorithm>

#include "core/terms/term_rows.h"
#include "glue.h"

namespace {

template <typename Vector, typename Value>
Vector column_of(const std::vector<ab::TermRow>& rows, const Value& value) {
  Vector column(rows.size());
  std::transform(rows.begin(), rows.end(), column.begin(), value);
  return column;
}

Rcpp::List counts_of(const std::vector<ab::TermRow>& rows) {
  Rcpp::List counts(rows.size());
  for (R_xlen_t i = 0; i < counts.size(); ++i) {
    counts[i] = Rcpp::wrap(rows[i].counts);
  }
  return counts;
}

}  // namespace

// The columns of term_counts() or term_aberrations().
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_term_rows(const Rcpp::List& packed,
                         const Rcpp::IntegerVector& orders, SEXP terms,
                         bool counts, bool nonzero, int top) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    const ab::RowRequest request = {counts, nonzero,
                                    static_cast<std::size_t>(top)};
    const std::vector<ab::TermRow> rows =
        Rf_isNull(terms)
            ? ab::rows_of_orders(design,
                                 glue::to_orders(orders, design, context),
                                 request, context)
            : ab::rows_of_terms(design, glue::to_terms(terms, packed), request,
                                context);

    const ab::TermLabels labels = glue::to_labels(packed);
    std::vector<std::string> names;
    names.reserve(rows.size());
    for (const ab::TermRow& row : rows)
      names.push_back(labels.format(row.term));
    using Row = const ab::TermRow&;
    using Numbers = Rcpp::NumericVector;
    Rcpp::List columns = Rcpp::List::create(
        Rcpp::Named("term") = glue::to_strings(names),
        Rcpp::Named("order") = column_of<Rcpp::IntegerVector>(
            rows, [](Row row) { return static_cast<int>(row.term.size()); }),
        Rcpp::Named("levels") = column_of<Numbers>(
            rows, [](Row row) { return static_cast<double>(row.levels); }));
    if (counts) {
      columns.push_back(counts_of(rows), "counts");
      return columns;
    }
    columns.push_back(
        column_of<Numbers>(rows, [](Row row) { return row.values.plain; }),
        "aberration");
    columns.push_back(
        column_of<Numbers>(rows, [](Row row) { return row.values.mean; }),
        "mean_aberration");
    columns.push_back(
        column_of<Numbers>(rows, [](Row row) { return row.values.orbit; }),
        "orbit_aberration");
    return columns;
  });
}
