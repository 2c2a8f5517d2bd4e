// The comparison of designs with one GWLP: by the D of their main effects, then
// by the invariant tables of their factors' mean aberrations, order by order.

#pragma once

#include <optional>
#include <vector>

#include "core/base/work.h"
#include "core/search/score.h"
#include "core/terms/table_rows.h"

namespace aberration {

struct TieScore {
  // Of log_efficiency(); 0 if it cannot differ.
  double information = 0;
  // From the lowest aliased order on.
  std::vector<Table> tables;
};

// Negative if `a` is better, positive if `b` is, as far as both have tables.
int compare(const TieScore& a, const TieScore& b);

// Scores the designs that have one DesignScore.
class TieScale {
 public:
  // The request must outlast this.
  TieScale(const Request& request, const DesignScore& score);

  bool weighs_information() const { return information_cost_ > 0; }

  // How many tables can differ, and how many of them can be made.
  std::size_t all_tables() const { return all_tables_; }
  std::size_t possible_tables() const { return table_costs_.size(); }

  // The cost of a score with that many tables.
  double cost(std::size_t tables) const;

  // The most tables that a score can have for that cost.
  std::size_t tables_within(double most) const;

  double information(const Columns& columns, Work& work) const;

  // `index` counts from the lowest aliased order.
  Table table(const Columns& columns, std::size_t index, Work& work) const;

  // Nothing, as soon as it shows to be worse than a `rival` that is not null.
  std::optional<TieScore> score(const Columns& columns, std::size_t tables,
                                const TieScore* rival, Work& work) const;

 private:
  const Request& request_;
  std::size_t first_order_;
  std::size_t all_tables_;
  std::uint64_t information_cost_ = 0;
  std::vector<double> table_costs_;
};

// Whether the design shows by itself that none with its words has better
// tables.
bool has_forced_tables(const Request& request, const Columns& columns,
                       bool has_least_imbalance, Context& context);

}  // namespace aberration
