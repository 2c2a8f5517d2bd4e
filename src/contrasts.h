// The contrasts of factors and their interactions. Like all linear algebra they
// live outside the core, because RcppArmadillo brings R's headers with it.

#pragma once

#include <RcppArmadillo.h>

#include <cstdint>
#include <vector>

#include "core/model/model.h"

namespace glue {

// One decomposition cannot be interrupted, so it must be short.
constexpr double kMaxDecompositionCost = 1e9;
double decomposition_cost(double rows, double columns);

// An Error if a decomposition has failed.
void check_solved(bool solved);

// With contrasts of mean square 1, a singular value over the root of the runs
// that is below this counts as 0.
constexpr double kRankTolerance = 1e-9;

double degrees_of_freedom(const aberration::Levels& levels,
                          const aberration::FactorSet& set);

// A factor's contrasts are orthogonal, with a mean square of 1 over its levels.
arma::rowvec level_contrasts(std::uint32_t level, std::uint32_t s);

// Their products over a set of factors, at one run.
arma::rowvec contrasts_at(const aberration::Design& design,
                          const aberration::FactorSet& set, std::size_t run);

// Runs in groups, numbered from 0, none of them empty.
struct RunCells {
  std::vector<std::uint32_t> of_run;
  std::vector<double> sizes;
};

// From R's group numbers, which start at 1.
RunCells to_cells(const Rcpp::IntegerVector& groups);

// An orthonormal basis of an effect's columns, centred over the runs. Runs with
// the same levels share their `values`: a column per cell, a row per dimension.
struct EffectBasis {
  RunCells cells;
  arma::mat values;
};

EffectBasis basis_of(const aberration::Design& design,
                     const aberration::FactorSet& set);
EffectBasis basis_of(const aberration::Design& design,
                     const aberration::Effect& effect,
                     const std::vector<aberration::Settings>& settings);
EffectBasis basis_of(RunCells groups);
double basis_cost(const aberration::Levels& levels, std::size_t runs,
                  const aberration::FactorSet& set);

}  // namespace glue
