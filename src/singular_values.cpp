#include "singular_values.h"

#include <RcppArmadillo.h>

#include <algorithm>
#include <cmath>

#include "contrasts.h"
#include "core/base/error.h"

namespace ab = aberration;

namespace glue {
namespace {

// Singular values this close, relative to the largest, span one space.
constexpr double kSameSingularValue = 1e-8;

void check_model_size(double rows, double columns) {
  if (decomposition_cost(rows, columns) > kMaxDecompositionCost) {
    throw ab::Error("too_large",
                    "An interaction with " + ab::format_count(columns) +
                        " degrees of freedom on " + ab::format_count(rows) +
                        " level combinations is too large to decompose.\nAsk "
                        "for a lower order or another measure.");
  }
}

}  // namespace

std::vector<double> canonical_correlations(const ab::CrossTable& table) {
  arma::mat scaled(table.rows(), table.columns());
  std::copy(table.counts().begin(), table.counts().end(), scaled.begin());
  // An unused level has a row of zeros, which any divisor leaves so.
  const arma::vec row_totals =
      arma::clamp(arma::sum(scaled, 1), 1, arma::datum::inf);
  scaled.each_row() /= arma::sqrt(arma::sum(scaled, 0));
  scaled.each_col() /= arma::sqrt(row_totals);
  arma::vec singular;
  check_solved(arma::svd(singular, scaled));
  // The first is 1, and belongs to the constant.
  std::vector<double> squares(table.rows() - 1);
  for (arma::uword i = 1; i < singular.size(); ++i) {
    squares[i - 1] = std::min(singular[i] * singular[i], 1.0);
  }
  return squares;
}

std::vector<double> interaction_contributions(const ab::Design& design,
                                              const ab::FactorSet& set,
                                              const ab::CrossTable& table) {
  const std::vector<std::uint32_t>& counts = table.counts();
  const std::size_t cells =
      counts.size() - std::count(counts.begin(), counts.end(), 0U);
  const double freedom = degrees_of_freedom(design.levels(), set);
  check_model_size(static_cast<double>(cells), freedom);

  // Equal runs share a row, weighted by the root of their number.
  arma::mat model(cells, static_cast<arma::uword>(freedom));
  arma::vec weights(cells);
  const ab::FactorSet others(set.begin(), set.end() - 1);
  arma::uword row = 0;
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    if (counts[cell] == 0) continue;
    const arma::rowvec product = arma::kron(
        level_contrasts(cell % table.rows(), design.levels()[set.back()]),
        contrasts_at(design, others, table.example_run(cell / table.rows())));
    weights[row] = std::sqrt(counts[cell]);
    model.row(row) = weights[row] * product;
    ++row;
  }
  arma::mat left;
  arma::vec singular;
  arma::mat right;
  check_solved(arma::svd_econ(left, singular, right, model, "left"));
  const arma::vec means =
      singular % (left.t() * weights) / static_cast<double>(design.runs());
  std::vector<double> contributions;
  for (arma::uword i = 0; i < singular.size(); ++i) {
    if (i == 0 ||
        singular[i - 1] - singular[i] > kSameSingularValue * singular[0]) {
      contributions.push_back(0);
    }
    contributions.back() += means[i] * means[i];
  }
  return contributions;
}

}  // namespace glue
