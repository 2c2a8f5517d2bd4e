#include "core/search/tie_score.h"

#include <algorithm>
#include <numeric>

#include "core/terms/invariant.h"

namespace aberration {
namespace {

constexpr double kEqualInformation = 1e-9;

}  // namespace

int compare(const TieScore& a, const TieScore& b) {
  if (a.information > b.information + kEqualInformation) return -1;
  if (b.information > a.information + kEqualInformation) return 1;
  for (std::size_t i = 0; i < std::min(a.tables.size(), b.tables.size()); ++i) {
    const int order = compare_tables(a.tables[i], b.tables[i]);
    if (order != 0) return order;
  }
  return 0;
}

TieScale::TieScale(const Request& request, const DesignScore& score)
    : request_(request),
      first_order_(strength_of(request, score.words) + 1),
      all_tables_(std::max(request.max_order + 1, first_order_) -
                  first_order_) {
  if (first_order_ <= std::min<std::size_t>(2, request.columns()) &&
      request.parameters() <= request.runs && !score.is_singular) {
    information_cost_ = estimability_cost(request.levels, request.runs);
  }
  const Levels levels = request.factor_levels();
  for (std::size_t order = first_order_;
       order <= request.max_order &&
       invariant_is_possible(levels, request.runs, order) &&
       invariant_work(levels, order).evaluations <= Limits().invariant_budget;
       ++order) {
    table_costs_.push_back(invariant_cost(levels, request.runs, order));
  }
}

double TieScale::cost(std::size_t tables) const {
  return std::accumulate(table_costs_.data(), table_costs_.data() + tables,
                         static_cast<double>(information_cost_));
}

std::size_t TieScale::tables_within(double most) const {
  std::size_t tables = 0;
  while (tables < possible_tables() && cost(tables + 1) <= most) ++tables;
  return tables;
}

double TieScale::information(const Columns& columns, Work& work) const {
  if (!weighs_information()) return 0;
  work.spend(information_cost_);
  return log_efficiency(request_.levels, columns, work.context());
}

Table TieScale::table(const Columns& columns, std::size_t index,
                      Work& work) const {
  work.spend(static_cast<std::uint64_t>(table_costs_[index]));
  return invariant_table(design_of(columns, request_.factor_levels()),
                         first_order_ + index, Measure::kMean, work.context());
}

std::optional<TieScore> TieScale::score(const Columns& columns,
                                        std::size_t tables,
                                        const TieScore* rival,
                                        Work& work) const {
  TieScore own = {information(columns, work), {}};
  while (rival == nullptr || compare(own, *rival) <= 0) {
    if (own.tables.size() == tables) return own;
    own.tables.push_back(table(columns, own.tables.size(), work));
  }
  return std::nullopt;
}

// The most even counts of a factor are the same in every design.
bool has_forced_tables(const Request& request, const Columns& columns,
                       bool has_least_imbalance, Context& context) {
  return request.kept_runs() == request.runs ||
         (request.max_order == 1 && has_least_imbalance) ||
         strength(design_of(columns, request.factor_levels()), context) >=
             request.max_order;
}

}  // namespace aberration
