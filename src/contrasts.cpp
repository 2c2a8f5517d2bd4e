#include "contrasts.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/error.h"

namespace ab = aberration;

namespace glue {
namespace {

std::vector<double> cell_sizes(const std::vector<std::uint32_t>& of_run,
                               std::size_t cells) {
  std::vector<double> sizes(cells);
  for (const std::uint32_t cell : of_run) ++sizes[cell];
  return sizes;
}

// `model` has a row per cell.
EffectBasis centred_basis(RunCells cells, arma::mat model) {
  const auto runs = static_cast<double>(cells.of_run.size());
  const arma::vec sizes(cells.sizes);
  const arma::vec roots = arma::sqrt(sizes);
  model.each_row() -= sizes.t() * model / runs;
  model.each_col() %= roots;
  arma::mat left;
  arma::vec singular;
  if (model.n_cols == 1) {
    singular = {arma::norm(model)};
    left = arma::normalise(model);
  } else {
    arma::mat right;
    check_solved(arma::svd_econ(left, singular, right, model, "left"));
  }
  left.each_col() /= roots;
  const arma::uword rank =
      arma::accu(singular > kRankTolerance * std::sqrt(runs));
  return {std::move(cells), left.head_cols(rank).t()};
}

}  // namespace

double decomposition_cost(double rows, double columns) {
  return rows * columns * std::max(std::min(rows, columns), 50.0);
}

void check_solved(bool solved) {
  if (!solved) {
    throw ab::Error("design", "A matrix decomposition did not converge.");
  }
}

double degrees_of_freedom(const ab::Levels& levels, const ab::FactorSet& set) {
  double freedom = 1;
  for (const std::uint32_t factor : set) freedom *= levels[factor] - 1;
  return freedom;
}

arma::rowvec level_contrasts(std::uint32_t level, std::uint32_t s) {
  arma::rowvec contrasts(s - 1, arma::fill::zeros);
  for (std::uint32_t k = std::max(level, 1U); k < s; ++k) {
    contrasts[k - 1] = ab::contrast(k, level, s);
  }
  return contrasts;
}

arma::rowvec contrasts_at(const ab::Design& design, const ab::FactorSet& set,
                          std::size_t run) {
  arma::rowvec product = {1};
  for (const std::uint32_t factor : set) {
    product = arma::kron(product, level_contrasts(design.column(factor)[run],
                                                  design.levels()[factor]));
  }
  return product;
}

RunCells to_cells(const Rcpp::IntegerVector& groups) {
  RunCells cells;
  for (const int group : groups) cells.of_run.push_back(group - 1);
  cells.sizes =
      cell_sizes(cells.of_run, *std::max_element(groups.begin(), groups.end()));
  return cells;
}

EffectBasis basis_of(const ab::Design& design, const ab::FactorSet& set) {
  ab::Effect effect;
  for (const std::uint32_t factor : set) effect.push_back({factor, 0});
  return basis_of(design, effect, {});
}

EffectBasis basis_of(const ab::Design& design, const ab::Effect& effect,
                     const std::vector<ab::Settings>& settings) {
  ab::FactorSet set;
  RunCells cells = {std::vector<std::uint32_t>(design.runs()), {}};
  std::vector<std::uint32_t> examples = {0};
  for (const auto [factor, exponent] : effect) {
    if (exponent == 0) set.push_back(factor);
    const std::size_t s = design.levels()[factor];
    const std::uint8_t* column = design.column(factor);
    std::vector<std::uint32_t> finer(examples.size() * s, UINT32_MAX);
    examples.clear();
    for (std::uint32_t run = 0; run < design.runs(); ++run) {
      std::uint32_t& cell = finer[cells.of_run[run] * s + column[run]];
      if (cell == UINT32_MAX) {
        cell = static_cast<std::uint32_t>(examples.size());
        examples.push_back(run);
      }
      cells.of_run[run] = cell;
    }
  }
  cells.sizes = cell_sizes(cells.of_run, examples.size());
  arma::mat model(examples.size(), static_cast<arma::uword>(degrees_of_freedom(
                                       design.levels(), set)));
  for (std::size_t cell = 0; cell < examples.size(); ++cell) {
    model.row(cell) = contrasts_at(design, set, examples[cell]);
    for (const auto [factor, exponent] : effect) {
      if (exponent == 0) continue;
      model.row(cell) *= ab::power_of(
          settings[factor][design.column(factor)[examples[cell]]], exponent);
    }
  }
  return centred_basis(std::move(cells), std::move(model));
}

EffectBasis basis_of(RunCells groups) {
  const arma::uword count = groups.sizes.size();
  return centred_basis(std::move(groups), arma::eye(count, count));
}

double basis_cost(const ab::Levels& levels, std::size_t runs,
                  const ab::FactorSet& set) {
  const auto rows = static_cast<double>(runs);
  double cells = 1;
  for (const std::uint32_t factor : set) cells *= levels[factor];
  cells = std::min(cells, rows);
  return 2000 + static_cast<double>(set.size()) * (2 * rows + 100 * cells) +
         decomposition_cost(cells, degrees_of_freedom(levels, set));
}

}  // namespace glue
