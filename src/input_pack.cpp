// Turns R's columns into the core's cells. Both functions return NULL on
// anything unusual, and leave the diagnosis to as_coded_design().

#include <algorithm>
#include <string_view>

#include "glue.h"

namespace {

bool fits(R_xlen_t runs, R_xlen_t factors) {
  return runs > 0 && static_cast<std::size_t>(runs) <= ab::kMaxRuns &&
         factors > 0 && static_cast<std::size_t>(factors) <= ab::kMaxFactors;
}

// Names that are distinct ASCII text, and so need no repair or translation.
bool are_plain(SEXP names) {
  std::vector<SEXP> sorted;
  for (R_xlen_t j = 0; j < Rf_xlength(names); ++j) {
    SEXP name = STRING_ELT(names, j);
    const std::string_view text = CHAR(name);
    if (name == NA_STRING || text.empty() ||
        std::any_of(text.begin(), text.end(),
                    [](char letter) { return (letter & 0x80) != 0; })) {
      return false;
    }
    sorted.push_back(name);
  }
  // R keeps one copy of each string.
  std::sort(sorted.begin(), sorted.end());
  return std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end();
}

SEXP default_names(int factors) {
  std::vector<std::string> names;
  for (int j = 1; j <= factors; ++j) names.push_back("X" + std::to_string(j));
  return Rcpp::wrap(names);
}

// Whole numbers from kLowest to kLowest + 255 fit a byte.
constexpr int kLowest = -16;

bool to_bytes(const int* values, std::size_t size, std::uint8_t* bytes) {
  unsigned all = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const unsigned shifted = static_cast<unsigned>(values[i]) - kLowest;
    all |= shifted;
    bytes[i] = static_cast<std::uint8_t>(shifted);
  }
  return all <= UINT8_MAX;
}

bool to_bytes(const double* values, std::size_t size, std::uint8_t* bytes) {
  for (std::size_t i = 0; i < size; ++i) {
    const double value = values[i];
    if (!(value >= kLowest && value <= kLowest + UINT8_MAX)) return false;
    const int whole = static_cast<int>(value);
    if (whole != value) return false;
    bytes[i] = static_cast<std::uint8_t>(whole - kLowest);
  }
  return true;
}

// The number of levels, or 0 if the column could be a measurement.
template <typename Number>
int code_column(const Number* values, std::size_t runs, std::uint8_t* cells) {
  if (!to_bytes(values, runs, cells)) return 0;
  const ab::ByteLevels found = ab::code_bytes(cells, runs);
  const std::size_t levels = found.count;
  const bool in_a_row =
      std::size_t{found.values[levels - 1]} + 1 == found.values[0] + levels;
  const bool is_factor = levels >= 2 && levels <= ab::kMaxLevels &&
                         2 * levels <= runs && (levels <= 10 || in_a_row);
  return is_factor ? static_cast<int>(levels) : 0;
}

// A catalogue's array, whose columns are factors whatever they look like.
int code_column(const Rbyte* values, std::size_t runs, std::uint8_t* cells) {
  std::copy_n(values, runs, cells);
  const std::size_t levels = ab::code_bytes(cells, runs).count;
  return levels >= 2 && levels <= ab::kMaxLevels ? static_cast<int>(levels) : 0;
}

SEXP packed(SEXP cells, SEXP levels, SEXP names, R_xlen_t runs) {
  const Rcpp::RObject kept_names(names);
  return Rcpp::List::create(Rcpp::Named("cells") = cells,
                            Rcpp::Named("levels") = levels,
                            Rcpp::Named("names") = kept_names,
                            Rcpp::Named("runs") = static_cast<int>(runs));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_pack_matrix(SEXP x) {
  if (!Rf_isMatrix(x) ||
      !(Rf_isInteger(x) || Rf_isReal(x) || TYPEOF(x) == RAWSXP))
    return R_NilValue;
  const R_xlen_t runs = Rf_nrows(x);
  const int factors = Rf_ncols(x);
  SEXP dimnames = Rf_getAttrib(x, R_DimNamesSymbol);
  SEXP names = Rf_isNull(dimnames) ? dimnames : VECTOR_ELT(dimnames, 1);
  // A square may be a Hadamard matrix, which calls for a message.
  const bool is_square = runs == factors && TYPEOF(x) != RAWSXP;
  if (!fits(runs, factors) || is_square || !are_plain(names)) return R_NilValue;

  Rcpp::RawVector cells(Rcpp::no_init(runs * factors));
  Rcpp::IntegerVector levels(factors);
  for (int j = 0; j < factors; ++j) {
    std::uint8_t* column = cells.begin() + j * runs;
    levels[j] = Rf_isReal(x) ? code_column(REAL(x) + j * runs, runs, column)
                : Rf_isInteger(x)
                    ? code_column(INTEGER(x) + j * runs, runs, column)
                    : code_column(RAW(x) + j * runs, runs, column);
    if (levels[j] == 0) return R_NilValue;
  }
  return packed(cells, levels,
                Rf_isNull(names) ? default_names(factors) : names, runs);
}

// `checked` says that as_coded_design() has just made `x`.
// [[Rcpp::export(rng = false)]]
SEXP cpp_pack_factors(SEXP x, bool checked) {
  if (TYPEOF(x) != VECSXP || Rf_xlength(x) == 0) return R_NilValue;
  const R_xlen_t factors = Rf_xlength(x);
  const R_xlen_t runs = Rf_xlength(VECTOR_ELT(x, 0));
  SEXP names = Rf_getAttrib(x, R_NamesSymbol);
  if (!fits(runs, factors) || Rf_isNull(names) ||
      !(checked || are_plain(names))) {
    return R_NilValue;
  }

  Rcpp::RawVector cells(Rcpp::no_init(runs * factors));
  Rcpp::IntegerVector levels(factors);
  for (R_xlen_t j = 0; j < factors; ++j) {
    SEXP column = VECTOR_ELT(x, j);
    if (!Rf_isFactor(column) || Rf_xlength(column) != runs) return R_NilValue;
    SEXP labels = Rf_getAttrib(column, R_LevelsSymbol);
    const auto count = static_cast<unsigned>(Rf_length(labels));
    if (!Rf_isString(labels) || count < 2 || count > ab::kMaxLevels) {
      return R_NilValue;
    }
    for (unsigned level = 0; level < count; ++level) {
      SEXP label = STRING_ELT(labels, level);
      if (label == NA_STRING || label == R_BlankString) return R_NilValue;
    }
    const int* codes = INTEGER(column);
    std::uint8_t* bytes = cells.begin() + j * runs;
    for (R_xlen_t i = 0; i < runs; ++i) {
      const unsigned code = static_cast<unsigned>(codes[i]) - 1;
      if (code >= count) return R_NilValue;
      bytes[i] = static_cast<std::uint8_t>(code);
    }
    levels[j] = static_cast<int>(count);
  }
  return packed(cells, levels, names, runs);
}

// The positions of the designs that the core cannot take as they are.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_which_not_raw(const Rcpp::List& designs) {
  std::vector<int> positions;
  for (int i = 0; i < designs.size(); ++i) {
    SEXP design = designs[i];
    if (TYPEOF(design) != RAWSXP || !Rf_isMatrix(design)) {
      positions.push_back(i + 1);
    }
  }
  return positions;
}
