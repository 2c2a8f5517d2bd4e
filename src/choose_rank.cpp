#include <algorithm>

#include "core/choose/ranking.h"
#include "glue.h"

namespace {

Rcpp::List to_list(const ab::Ranking& ranking, const ab::Catalogue& catalogue,
                   const ab::RankRequest& request) {
  std::vector<int> indices;
  std::vector<int> ranks;
  std::vector<int> gma_ranks;
  std::vector<int> split_orders;
  for (const ab::RankClass& members : ranking.classes) {
    split_orders.push_back(static_cast<int>(members.split_order));
    gma_ranks.push_back(static_cast<int>(members.gma_class) + 1);
    for (const std::size_t index : members.designs) {
      if (request.top > 0 && indices.size() == request.top) break;
      indices.push_back(static_cast<int>(index) + 1);
      ranks.push_back(static_cast<int>(split_orders.size()));
    }
  }
  Rcpp::NumericMatrix patterns(gma_ranks.back(),
                               static_cast<int>(request.max_order));
  for (int row = 0; row < patterns.nrow(); ++row) {
    std::copy(ranking.patterns[row].begin(), ranking.patterns[row].end(),
              patterns.row(row).begin());
  }
  std::vector<int> runs;
  for (const ab::CatalogueEntry& entry : catalogue) {
    const auto own = static_cast<int>(entry.runs);
    if (runs.empty() || runs.back() != own) runs.push_back(own);
  }
  return Rcpp::List::create(
      Rcpp::Named("index") = indices, Rcpp::Named("rank") = ranks,
      Rcpp::Named("gma_rank") = gma_ranks,
      Rcpp::Named("split_order") = split_orders,
      Rcpp::Named("patterns") = patterns, Rcpp::Named("runs") = runs,
      Rcpp::Named("over_budget") = static_cast<int>(ranking.over_budget_order));
}

}  // namespace

// `index` and `rank` by design, best first; `gma_rank` and `split_order` by
// rank; `patterns` by GMA rank. For a design that does not fit, only
// `unusable`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rank_designs(const Rcpp::List& designs,
                            const Rcpp::IntegerVector& levels, int max_order,
                            bool tie_break, int top) {
  return glue::run([&](ab::Context& context) {
    const ab::Catalogue catalogue = glue::to_catalogue(designs);
    const ab::RankRequest request = {glue::to_levels(levels),
                                     static_cast<std::size_t>(max_order),
                                     tie_break, static_cast<std::size_t>(top)};
    try {
      return to_list(ab::rank_designs(catalogue, request, context), catalogue,
                     request);
    } catch (const ab::UnusableEntry& entry) {
      return glue::unusable(entry);
    }
  });
}
