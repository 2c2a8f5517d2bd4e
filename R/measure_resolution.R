#' Generalized resolution
#'
#' Refines the resolution \eqn{R}, the lowest order with any aliasing, by how
#' strong the worst aliasing of that order is:
#' \deqn{R + 1 - \sqrt{\max r^2}.}{R + 1 - sqrt(max r^2).}
#' The result is \eqn{R} if something is aliased completely, and nearer to
#' \eqn{R + 1} the weaker all aliasing is. The maximum is over the factors of
#' all sets of \eqn{R} factors. For `total`, \eqn{r^2} is the `"average_r2"` of
#' [projection_table()]; for `individual`, the largest `"canonical"` value.
#'
#' A full factorial has the resolution `Inf`. For an unbalanced design, \eqn{R}
#' is 1, \eqn{r^2} is a factor's words over its degrees of freedom, and
#' `individual` is `NA`.
#'
#' @inheritParams as_coded_design
#' @return A list with the numbers `total` and `individual` (`GR` and `GRind` in
#'   DoE.base), and `by_factor`, a data frame with the columns `factor`, `total`
#'   and `individual`.
#' @inherit projections references
#' @family projections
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
