#include <iterator>

#include "core/terms/invariant.h"
#include "core/terms/table.h"
#include "glue.h"

// The tables of several designs, on common rows: `order`, `value`, and a column
// of `counts` per design. `measure` is the position in ab::Measure.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_aberration_tables(const Rcpp::List& designs,
                                 const Rcpp::IntegerVector& orders, int measure,
                                 bool invariant) {
  return glue::run([&](ab::Context& context) {
    const auto kind = static_cast<ab::Measure>(measure);
    std::vector<ab::Design> all;
    for (SEXP packed : designs) all.push_back(glue::to_design(packed));
    const std::vector<std::size_t> wanted =
        glue::to_orders(orders, all.front(), context);
    for (const ab::Design& design : all) {
      ab::check_term_count(ab::terms_of_orders(design.levels(), wanted),
                           context);
      if (!invariant) continue;
      for (const std::size_t order : wanted) {
        ab::check_invariant_budget(design, order, context);
      }
    }

    std::vector<int> row_orders;
    std::vector<double> values;
    std::vector<std::vector<double>> counts(all.size());
    for (const std::size_t order : wanted) {
      std::vector<ab::TableRow> rows;
      std::vector<std::size_t> owners;
      for (std::size_t d = 0; d < all.size(); ++d) {
        ab::Table table =
            (invariant ? ab::invariant_table : ab::aberration_table)(
                all[d], order, kind, context);
        std::move(table.begin(), table.end(), std::back_inserter(rows));
        owners.resize(rows.size(), d);
      }
      const std::vector<std::size_t> ranks = ab::rank_values(rows, context);
      const std::size_t offset = values.size();
      values.resize(offset + *std::max_element(ranks.begin(), ranks.end()) + 1);
      row_orders.resize(values.size(), static_cast<int>(order));
      for (std::vector<double>& column : counts) column.resize(values.size());
      for (std::size_t i = 0; i < rows.size(); ++i) {
        values[offset + ranks[i]] = rows[i].value;
        counts[owners[i]][offset + ranks[i]] =
            static_cast<double>(rows[i].count);
      }
    }
    return Rcpp::List::create(Rcpp::Named("order") = row_orders,
                              Rcpp::Named("value") = values,
                              Rcpp::Named("counts") = counts);
  });
}
