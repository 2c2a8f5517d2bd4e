#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "contrasts.h"
#include "glue.h"

namespace {

// Fills `rows` with those of the model matrix X from `first` on.
using RowReader = std::function<void(std::size_t first, arma::mat& rows)>;

// A matrix with the singular values and right vectors of X / sqrt(n), and no
// more rows than columns. X'X itself would square the rounding errors.
arma::mat reduced_model(std::size_t runs, arma::uword parameters,
                        const RowReader& read) {
  const std::size_t chunk = std::max<std::size_t>(2 * parameters, 1000);
  arma::mat reduced(0, parameters);
  for (std::size_t first = 0; first < runs; first += chunk) {
    arma::mat model(std::min(chunk, runs - first), parameters);
    read(first, model);
    model = arma::join_cols(reduced, model);
    if (model.n_rows <= parameters) {
      reduced = std::move(model);
    } else {
      arma::mat orthogonal;
      glue::check_solved(arma::qr_econ(orthogonal, reduced, model));
    }
  }
  return reduced / std::sqrt(static_cast<double>(runs));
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

// The columns are the intercept, if there is one, and then the terms with their
// degrees of `freedom`.
Rcpp::List efficiency_of(std::size_t runs, bool has_intercept,
                         const std::vector<double>& freedom,
                         const RowReader& read, ab::Context& context) {
  const double parameters = std::accumulate(freedom.begin(), freedom.end(),
                                            has_intercept ? 1.0 : 0.0);
  check_model_cost(static_cast<double>(runs), parameters, context);
  arma::mat left;
  arma::vec singular;
  arma::mat right;
  const auto columns = static_cast<arma::uword>(parameters);
  glue::check_solved(arma::svd_econ(
      left, singular, right, reduced_model(runs, columns, read), "right"));
  const arma::uword rank = arma::accu(singular > glue::kRankTolerance);
  singular.resize(rank);
  right.resize(columns, rank);
  // The diagonal of the pseudo-inverse of M, which for an estimable term is
  // that of any generalized inverse.
  const arma::vec variances =
      arma::square(right) * (1 / arma::square(singular));

  std::vector<int> estimable;
  std::vector<double> efficiency;
  arma::uword first = has_intercept ? 1 : 0;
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
        count == size ? snapped(own / arma::accu(variances.subvec(first, last)))
                      : 0);
    first += size;
    context.tick(size * rank * std::min(size, rank));
  }
  const bool is_regular = rank == columns;
  // The covariance of the coefficients is this times its transpose.
  right.each_row() /= singular.t() * std::sqrt(static_cast<double>(runs));
  const Rcpp::NumericMatrix root(static_cast<int>(columns),
                                 static_cast<int>(rank), right.begin());
  return Rcpp::List::create(
      Rcpp::Named("D") =
          is_regular ? snapped(std::exp(2 * arma::mean(arma::log(singular))))
                     : 0,
      Rcpp::Named("A") =
          is_regular ? snapped(parameters / arma::accu(variances)) : 0,
      Rcpp::Named("rank") = static_cast<int>(rank), Rcpp::Named("df") = freedom,
      Rcpp::Named("estimable_df") = estimable,
      Rcpp::Named("efficiency") = efficiency, Rcpp::Named("root") = root);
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
    for (R_xlen_t i = 0; i < sets.size(); ++i) {
      terms.push_back(Rcpp::as<ab::FactorSet>(sets[i]));
      for (std::uint32_t& factor : terms.back()) --factor;
      freedom.push_back(
          glue::degrees_of_freedom(design.levels(), terms.back()));
    }
    const RowReader read = [&](std::size_t first, arma::mat& rows) {
      for (std::size_t row = 0; row < rows.n_rows; ++row) {
        arma::uword column = 0;
        rows.at(row, column++) = 1;
        for (const ab::FactorSet& term : terms) {
          for (const double value :
               glue::contrasts_at(design, term, first + row)) {
            rows.at(row, column++) = value;
          }
        }
        context.tick(rows.n_cols * (100 + rows.n_cols));
      }
    };
    return efficiency_of(design.runs(), true, freedom, read, context);
  });
}

// The same for a model matrix, whose terms have that many columns each. A
// further column at the start is the intercept.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_matrix_efficiency(const Rcpp::NumericMatrix& model,
                                 const std::vector<double>& freedom) {
  return glue::run([&](ab::Context& context) {
    const auto runs = static_cast<std::size_t>(model.nrow());
    const RowReader read = [&](std::size_t first, arma::mat& rows) {
      for (arma::uword j = 0; j < rows.n_cols; ++j) {
        std::copy_n(model.begin() + j * runs + first, rows.n_rows,
                    rows.colptr(j));
      }
      context.tick(rows.n_elem * rows.n_cols);
    };
    const bool has_intercept =
        std::accumulate(freedom.begin(), freedom.end(), 0.0) < model.ncol();
    return efficiency_of(runs, has_intercept, freedom, read, context);
  });
}
