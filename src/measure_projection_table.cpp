#include <cmath>
#include <map>

#include "core/base/memo.h"
#include "core/pattern/factor_aliasing.h"
#include "core/pattern/projections.h"
#include "glue.h"
#include "singular_values.h"

namespace {

// In the order of projection_table()'s `measure`.
enum class ProjectionMeasure {
  kWords,
  kRelative,
  kAverageR2,
  kCanonical,
  kContribution
};

// Tabulates values that carry rounding error.
class RoundedTally {
 public:
  void add(double value, double count, const ab::Context& context) {
    counts_[std::round(value * kScale)] += count;
    ab::check_table_size(counts_.size(), context);
  }

  ab::Table table() const {
    ab::Table rows;
    for (const auto& [scaled, count] : counts_) {
      if (count == 0) continue;
      const double value = scaled / kScale < kTolerance ? 0 : scaled / kScale;
      if (rows.empty() || value - rows.back().value > kTolerance) {
        rows.emplace_back().value = value;
      }
      rows.back().count += static_cast<std::uint64_t>(count);
    }
    return rows;
  }

 private:
  static constexpr double kScale = 1e12;
  static constexpr double kTolerance = 1e-9;

  std::map<double, double> counts_;
};

ab::Table average_r2_table(const ab::Design& design, std::size_t order,
                           ab::Context& context) {
  std::map<ab::Fraction, std::uint64_t> counts;
  ab::for_each_factor_aliasing(
      design, order, nullptr, context,
      [&](std::uint32_t /*factor*/, const ab::FactorAliasing& aliasing) {
        ++counts[aliasing.average_r2];
        ab::check_table_size(counts.size(), context);
      });
  ab::Table table;
  for (const auto& [value, count] : counts)
    table.push_back(ab::rational_row(value, count));
  return table;
}

ab::Table canonical_table(const ab::Design& design, std::size_t order,
                          ab::Context& context) {
  RoundedTally tally;
  ab::for_each_factor_aliasing(
      design, order, glue::canonical_correlations, context,
      [&](std::uint32_t /*factor*/, const ab::FactorAliasing& aliasing) {
        for (const double value : aliasing.canonical)
          tally.add(value, 1, context);
      });
  return tally.table();
}

ab::Table contribution_table(const ab::Design& design, std::size_t order,
                             ab::Context& context) {
  // Each term stands for one degree of freedom, and so for one value.
  double zeros = ab::terms_of_orders(design.levels(), {order});
  ab::check_term_count(zeros, context);
  const std::uint64_t runs = design.runs();
  RoundedTally tally;
  ab::CrossTable table;
  ab::Memo<std::vector<double>> memo;
  std::vector<std::uint32_t> key;
  ab::for_each_projection(
      design, order, 1, context,
      [&](const ab::FactorSet& set, const ab::BigInt& words,
          ab::Context& worker) {
        if (words == 0) return;
        table.fill(design, set, order - 1);
        key.clear();
        for (const std::uint32_t factor : set)
          key.push_back(design.levels()[factor]);
        key.insert(key.end(), table.counts().begin(), table.counts().end());
        for (std::size_t column = 0; column < table.columns(); ++column) {
          for (std::size_t i = 0; i + 1 < order; ++i) {
            key.push_back(design.column(set[i])[table.example_run(column)]);
          }
        }
        for (const double value : memo.get(key, [&] {
               worker.tick(20000 + 1000 * key.size());
               return glue::interaction_contributions(design, set, table);
             })) {
          tally.add(value, 1, worker);
          --zeros;
        }
        worker.tick(4 * runs * order);
      });
  tally.add(0, zeros, context);
  return tally.table();
}

ab::Table table_of(const ab::Design& design, std::size_t order,
                   ProjectionMeasure measure, ab::Context& context) {
  switch (measure) {
    case ProjectionMeasure::kAverageR2:
      return average_r2_table(design, order, context);
    case ProjectionMeasure::kCanonical:
      return canonical_table(design, order, context);
    case ProjectionMeasure::kContribution:
      return contribution_table(design, order, context);
    default:
      return ab::words_table(design, order,
                             measure == ProjectionMeasure::kRelative, context);
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection_table(const Rcpp::List& packed,
                                const Rcpp::IntegerVector& orders,
                                int measure) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    std::vector<int> row_orders;
    std::vector<double> values;
    std::vector<double> counts;
    for (const std::size_t order : glue::to_orders(orders, design, context)) {
      for (const ab::TableRow& row :
           table_of(design, order, static_cast<ProjectionMeasure>(measure),
                    context)) {
        row_orders.push_back(static_cast<int>(order));
        values.push_back(row.value);
        counts.push_back(static_cast<double>(row.count));
      }
    }
    return Rcpp::List::create(Rcpp::Named("order") = row_orders,
                              Rcpp::Named("value") = values,
                              Rcpp::Named("count") = counts);
  });
}
