#' Generalized resolution
#'
#' The resolution \eqn{R} of a design is the lowest order at which it has any
#' aliasing. The generalized resolution adds a fraction that shows how weak the
#' worst aliasing of that order is. Use it to compare non-regular designs that
#' have the same resolution. Higher is better.
#'
#' It is defined as
#' \deqn{R + 1 - \sqrt{\max r^2},}{R + 1 - sqrt(max r^2),}
#' where the maximum is over all factors in all sets of \eqn{R} factors. It
#' equals \eqn{R} if something is aliased completely, as in a regular fraction.
#' In the 12-run Plackett-Burman design, main effects have correlations of 1/3
#' with two-factor interactions, so its generalized resolution is 3.67.
#'
#' There are two versions, which agree for two-level factors. For `total`,
#' \eqn{r^2} is the average R-squared of a factor's contrasts, which is
#' `"average_r2"` in [projection_table()]. For `individual`, it is the R-squared
#' of the factor's worst contrast, which is the largest `"canonical"` value.
#'
#' A full factorial has the resolution `Inf`. In an unbalanced design, \eqn{R}
#' is 1, and \eqn{r^2} is a factor's contribution to \eqn{A_1} divided by its
#' degrees of freedom. `individual` is then `NA`.
#'
#' @inheritParams as_coded_design
#' @return A list with the numbers `total` and `individual`, which DoE.base
#'   calls `GR` and `GRind`. Its element `by_factor` is a data frame that gives
#'   both numbers for each `factor`.
#' @inherit projections references
#' @family projections
#' @concept generalised resolution
#' @examples
#' generalized_resolution(example_designs("oa18")$F1)
#' @export
generalized_resolution <- function(x) {
  by_factor <- resolution_by_factor(pack_labels(x))
  structure(
    list(
      total = min(by_factor$total), individual = min(by_factor$individual),
      by_factor = new_frame(by_factor)
    ),
    class = "generalized_resolution"
  )
}

resolution_by_factor <- function(design) {
  factors <- length(design$levels)
  resolution <- cpp_strength(design) + 1
  if (resolution > factors) {
    total <- individual <- rep(Inf, factors)
  } else {
    worst <- cpp_worst_aliasing(design, resolution)
    total <- resolution + 1 - sqrt(worst$average_r2)
    individual <- resolution + 1 - sqrt(round(worst$canonical, 14))
    if (resolution == 1) individual[] <- NA
  }
  list(factor = design$names, total = total, individual = individual)
}

#' @export
print.generalized_resolution <- function(x, n = 20, ...) {
  say(
    "Generalized resolution ", format(x$total, digits = 4), " for whole ",
    "factors, and ", format(x$individual, digits = 4), " for the worst single ",
    "contrast. Higher is better; the decimals grow as the worst aliasing ",
    "weakens."
  )
  shown <- x$by_factor
  shown[-1] <- lapply(shown[-1], signif, 4)
  print_rows(shown, n)
  invisible(x)
}

#' @export
as.data.frame.generalized_resolution <- function(x, ...) x$by_factor
