#include <algorithm>
#include <cmath>

#include "contrasts.h"
#include "glue.h"

namespace {

// A matrix with the singular values and right vectors of X / sqrt(n), and no
// more rows than columns. X'X itself would square the rounding errors.
arma::mat reduced_model(const ab::Design& design,
                        const std::vector<ab::FactorSet>& terms,
                        arma::uword parameters, ab::Context& context) {
  const std::size_t chunk = std::max<std::size_t>(2 * parameters, 1000);
  arma::mat reduced(0, parameters);
  for (std::size_t first = 0; first < design.runs(); first += chunk) {
    const std::size_t count = std::min(chunk, design.runs() - first);
    arma::mat model(count, parameters, arma::fill::ones);
    for (std::size_t row = 0; row < count; ++row) {
      arma::uword column = 1;
      for (const ab::FactorSet& term : terms) {
        for (const double value :
             glue::contrasts_at(design, term, first + row)) {
          model.at(row, column++) = value;
        }
      }
      context.tick(parameters * (100 + parameters));
    }
    model = arma::join_cols(reduced, model);
    if (model.n_rows <= parameters) {
      reduced = std::move(model);
    } else {
      arma::mat orthogonal;
      glue::check_solved(arma::qr_econ(orthogonal, reduced, model));
    }
  }
  return reduced / std::sqrt(static_cast<double>(design.runs()));
}

// An orthogonal design has exactly 1, not 1 less a rounding error.
double snapped(double efficiency) {
  return std::abs(efficiency - 1) < 1e-12 ? 1 : efficiency;
}

void check_model_cost(double runs, double parameters,
                      const ab::Context& context) {
  const std::string need = "The model has " + ab::format_count(parameters) +
                           " parameters for " + ab::format_count(runs) +
                           " runs";
  const std::string way_out = "Give a `model` with fewer terms.";
  const double rows = std::min(runs, parameters);
  if (glue::decomposition_cost(rows, parameters) >
      glue::kMaxDecompositionCost) {
    throw ab::Error("too_large", need + ", too many to decompose.\n" + way_out);
  }
  const double work = 30 * runs * rows * parameters;
  if (work > context.limits().max_terms) {
    ab::refuse(need + ", as much work as " + ab::format_count(work) + " terms",
               context.limits().max_terms, "max_terms", way_out);
  }
}

}  // namespace

// `sets` holds the factors of each term, from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_design_efficiency(const Rcpp::List& packed,
                                 const Rcpp::List& sets) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    std::vector<ab::FactorSet> terms;
    std::vector<double> freedom;
    double parameters = 1;
    for (R_xlen_t i = 0; i < sets.size(); ++i) {
      terms.push_back(Rcpp::as<ab::FactorSet>(sets[i]));
      for (std::uint32_t& factor : terms.back()) --factor;
      freedom.push_back(
          glue::degrees_of_freedom(design.levels(), terms.back()));
      parameters += freedom.back();
    }
    check_model_cost(static_cast<double>(design.runs()), parameters, context);

    arma::mat left;
    arma::vec singular;
    arma::mat right;
    const auto columns = static_cast<arma::uword>(parameters);
    glue::check_solved(arma::svd_econ(
        left, singular, right, reduced_model(design, terms, columns, context),
        "right"));
    const arma::uword rank = arma::accu(singular > glue::kRankTolerance);
    singular.resize(rank);
    right.resize(columns, rank);
    // The diagonal of the pseudo-inverse of M, which for an estimable term is
    // that of any generalized inverse.
    const arma::vec variances =
        arma::square(right) * (1 / arma::square(singular));

    std::vector<int> estimable;
    std::vector<double> efficiency;
    arma::uword first = 1;
    for (const double own : freedom) {
      const auto size = static_cast<arma::uword>(own);
      const arma::uword last = first + size - 1;
      arma::uword count = size;
      // What is estimable of a term lies wholly in the span of X's rows.
      if (rank < columns) {
        arma::vec cosines;
        glue::check_solved(
            arma::svd(cosines, arma::mat(right.rows(first, last))));
        count = arma::accu(cosines > 1 - 1e-12);
      }
      estimable.push_back(static_cast<int>(count));
      efficiency.push_back(
          count == size
              ? snapped(own / arma::accu(variances.subvec(first, last)))
              : 0);
      first += size;
      context.tick(size * rank * std::min(size, rank));
    }
    const bool is_regular = rank == columns;
    return Rcpp::List::create(
        Rcpp::Named("D") =
            is_regular ? snapped(std::exp(2 * arma::mean(arma::log(singular))))
                       : 0,
        Rcpp::Named("A") =
            is_regular ? snapped(parameters / arma::accu(variances)) : 0,
        Rcpp::Named("rank") = static_cast<int>(rank),
        Rcpp::Named("df") = freedom, Rcpp::Named("estimable_df") = estimable,
        Rcpp::Named("efficiency") = efficiency);
  });
}
