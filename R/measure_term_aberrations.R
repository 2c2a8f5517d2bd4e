#' Aberrations of the individual terms of a design
#'
#' Lists the terms of a design with the three measures of [aberration()], each
#' from 0 (not aliased) to 1 (completely aliased). Use it to find the terms
#' behind a large word count in the [gwlp()]. [term_counts()] explains what a
#' term such as `X1:X2:X3^2` is.
#'
#' @inheritParams term_counts
#' @param top Integer: keep only this many terms, those with the largest mean
#'   aberrations, the largest first. The memory used then does not grow with the
#'   number of terms. `NULL` keeps all.
#' @param nonzero Logical: leave out the balanced terms, whose mean aberration
#'   is 0?
#' @return A data frame with the columns `term`, `order`, `levels`,
#'   `aberration`, `mean_aberration` and `orbit_aberration`. Without `top`, its
#'   rows are in the order of [term_counts()].
#' @inherit aberration-package references
#' @family measures
#' @examples
#' # The five worst terms, and then two terms by name.
#' design <- example_designs("oa18")$F1
#' term_aberrations(design, top = 5)
#' term_aberrations(design, terms = c("X1:X2", "X1:X2:X3^2"))
#' @export
term_aberrations <- function(x, order = NULL, terms = NULL, top = NULL,
                             nonzero = FALSE) {
  aberrations_frame(
    pack_labels(x), order, terms, check_flag(nonzero, "nonzero"), check_top(top)
  )
}

aberrations_frame <- function(design, order, terms, nonzero, top) {
  columns <- term_rows(design, order, terms, counts = FALSE, nonzero, top)
  new_frame(columns, "term_aberrations")
}

measure_columns <- c("aberration", "mean_aberration", "orbit_aberration")

#' @export
print.term_aberrations <- function(x, n = 20, ...) {
  say("Aliasing of each term, from 0 (none) to 1 (complete).")
  print_rows(x, n, measure_columns)
}
