#' @section Where to start:
#' [find_design()] builds a design for your factors, model and layout, and
#' [run_sheet()] puts it in random order. [assign_blocks()] lays out runs that
#' are given. [as_experiment()] reads a filled sheet, or says what the columns
#' of any table are, and [fit_experiment()] fits its results.
#' [assess_design()] reports on any design;
#' [effect_aliases()], [design_efficiency()] and [lost_runs()] say what its
#' aliasing costs, and [design_strata()] and [design_power()] what its analysis
#' can find. [continuous()] gives a factor a range, and [compare_efficiency()]
#' and [prediction_variance()] judge designs for such factors.
#' [enumerate_designs()] lists all orthogonal arrays of a size, [rank_designs()]
#' chooses among designs, and [best_columns()] picks columns of an array.
#' `vignette("aberration", package = "aberration")` plans an experiment with
#' them.
#'
#' @section Options:
#' | option | default | sets |
#' | --- | --- | --- |
#' | `aberration.threads` | 2, or 1 on one core | the most threads a call uses. Results do not depend on it |
#' | `aberration.max_rows` | `1e6` | the most rows in a list of terms, sets of factors or runs, aliases, values or equations, and the most arrays enumerated in memory |
#' | `aberration.max_terms` | `1e12` | the most terms that a call walks over, pairs of runs that it compares, or as much other work |
#' | `aberration.invariant_budget` | `1e9` | the most terms evaluated for one invariant table of one order |
#' | `aberration.instructions` | the fastest available | `"portable"`, `"popcnt"` or `"avx2"`. Results do not depend on it |
#'
#' A call past one of these limits is refused with the name of the option. Any
#' call can be interrupted, and one that lasts over two seconds shows a progress
#' bar.
#'
#' @section Fixed limits:
#' A design has up to 50 million runs and 10,000 factors. The measures of
#' aliasing take 255 levels per factor. Plans, efficiency, power, the report and
#' the fit also take one factor of up to 2,000 levels, and quantities with any
#' number of values. [find_design()] builds up to 2,000 runs, or 6,000 by D, for
#' up to 200 factors and 500 parameters beside those of that one factor.
#' Terms are listed or tabulated up to order 1,000 and up to 2^53 levels;
#' [gwlp()] needs neither limit. Columns of counts are integers, or doubles once
#' they pass R's integer range.
#'
#' @section Conditions:
#' Errors have the class `aberration_error`, and one of these:
#'
#' | class | cause |
#' | --- | --- |
#' | `aberration_error_argument` | an argument or option is not valid |
#' | `aberration_error_design` | the input is not a usable design |
#' | `aberration_error_term` | a term does not fit the design |
#' | `aberration_error_file` | a file cannot be read or written |
#' | `aberration_error_too_large` | a limit would be passed |
#' | `aberration_error_time_limit` | a search ran out of time |
#' | `aberration_error_impossible` | no design can have the `resolution` demanded |
#' | `aberration_error_not_found` | none with it was found, though one may exist |
#' | `aberration_error_package` | a suggested package is not installed |
#'
#' Messages have the class `aberration_message`, and warnings
#' `aberration_warning`.
#'
#' @references
#' Fontana, R., Rapallo, F. and Rogantin, M. P. (2016). Aberration in
#' qualitative multilevel designs. \doi{10.48550/arXiv.1509.05861}
#' @aliases aberration-package NULL
#' @keywords internal
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
#' @importFrom stats predict
#' @useDynLib aberration, .registration = TRUE
"_PACKAGE"
