#' @section Where to start:
#' Twelve functions do most jobs, in about this order.
#'
#' | to | use |
#' | --- | --- |
#' | choose the number of runs | [run_sizes()] |
#' | give a factor a range | [continuous()] |
#' | build a design | [find_design()] |
#' | put given samples or runs into blocks | [assign_blocks()] |
#' | choose runs from a list of candidates | [select_runs()] |
#' | see how good any design is | [assess_design()] |
#' | see which effects are aliased | [effect_aliases()] |
#' | see what effects it can detect | [design_power()] |
#' | compare several designs | [compare_efficiency()] |
#' | randomize the runs | [run_sheet()] |
#' | write them to a CSV or Excel file | [write_run_sheet()] |
#' | analyse the results | [fit_experiment()] |
#'
#' The other functions give more detail, or serve research on orthogonal arrays.
#' [design_names] leads from the name of a design to its call, and
#' [other_packages] from the calls of DoE.base, FrF2, AlgDesign, skpr and
#' blocksdesign to ours. `vignette("aberration", package = "aberration")`
#' follows an experiment from its factors to its fit.
#'
#' @section Options:
#' Set these with [options()], as in `options(aberration.threads = 8)`.
#'
#' \describe{
#' \item{`aberration.threads`}{The most threads that a call uses. The default is
#'   2, or 1 on a single core. Results do not depend on it.}
#' \item{`aberration.max_rows`}{The most rows in a list of terms, sets of
#'   factors or runs, aliases, values or equations, and the most arrays that are
#'   enumerated in memory. The default is `1e6`.}
#' \item{`aberration.max_terms`}{The most terms or pairs of runs that a call
#'   goes through, or as much other work. The default is `1e12`.}
#' \item{`aberration.invariant_budget`}{The most terms that are evaluated for
#'   one order of an invariant table. The default is `1e9`.}
#' \item{`aberration.instructions`}{The processor instructions to use:
#'   `"portable"`, `"popcnt"` or `"avx2"`. The default is the fastest that the
#'   processor has. Results do not depend on it.}
#' }
#'
#' A call that would pass one of these limits stops with an error that names the
#' option. Any call can be interrupted, and one that lasts over two seconds
#' shows a progress bar.
#'
#' @section Fixed limits:
#' A design can have up to 50 million runs and 10,000 factors. The measures of
#' aliasing take up to 255 levels per factor. Plans, efficiency, power, the
#' report and the fit also take one qualitative factor of up to 2,000 levels,
#' and quantitative factors with any number of values.
#'
#' [find_design()] builds up to 2,000 runs, or 6,000 for a D-optimal plan. It
#' takes up to 200 factors and 500 parameters, not counting the parameters of a
#' factor with over 255 levels.
#'
#' Terms are listed or tabulated up to order 1,000, and up to 2^53 levels of a
#' term; [gwlp()] has neither limit. Columns of counts are integers, or doubles
#' if they are too large for R's integers.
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
#' | `aberration_error_impossible` | no design can have the `resolution` |
#' | `aberration_error_not_found` | none with it was found, but one may exist |
#' | `aberration_error_package` | a suggested package is not installed |
#'
#' Messages have the class `aberration_message`, and warnings
#' `aberration_warning`.
#'
#' @references
#' Fontana, R., Rapallo, F. and Rogantin, M. P. (2016). Aberration in
#' qualitative multilevel designs. \doi{10.48550/arXiv.1509.05861}
#' @aliases aberration-package NULL
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
#' @importFrom stats predict
#' @useDynLib aberration, .registration = TRUE
"_PACKAGE"
