#' Aberration, mean aberration and orbit aberration
#'
#' These three measures say how strongly a single term is aliased with the mean,
#' from 0 (not at all) to 1 (completely). For example, if the term `A:B:C` of a
#' two-level design has the value 1, then `A` is completely aliased with `B:C`.
#' Use the mean aberration to tell apart designs that have the same [gwlp()].
#'
#' The measures depend only on the term's [term_counts()], which say how many of
#' the \eqn{n} runs fall on each of its \eqn{t} levels. Call these counts
#' \eqn{n_0, \ldots, n_{t-1}}{n_0, ..., n_(t-1)}. The three measures are equal
#' if \eqn{t} is 2 or 3.
#'
#' The **aberration** is
#' \deqn{\frac{1}{n^2} \sum_k \cos(2 \pi k / t) \sum_i n_i n_{i-k}.}{(1 / n^2) sum_k cos(2 pi k / t) sum_i n_i n_(i-k).}
#' It can be irrational, and the result is then within `1e-14` of the true
#' value. A true value of 0 is returned as exactly 0. The aberration can be 0
#' for unequal counts, such as 1, 2, 1, 2.
#'
#' The **mean aberration** is the average of the aberration over all orderings
#' of the counts,
#' \deqn{\frac{t \sum_i n_i^2 - n^2}{(t - 1) n^2}.}{(t sum_i n_i^2 - n^2) / ((t - 1) n^2).}
#' It is 0 only if all the counts are equal.
#'
#' The **orbit aberration** is the average aberration of those powers of the
#' term whose exponents are coprime to \eqn{t},
#' \deqn{\frac{1}{\varphi(t) n^2} \sum_{d \mid t} \mu(t / d)\, d\, S_d.}{sum_(d | t) mu(t / d) d S_d / (phi(t) n^2).}
#' Here \eqn{\varphi}{phi} is Euler's function, and \eqn{\mu} is the Moebius
#' function. To get \eqn{S_d}, add up the counts of the levels that are equal
#' modulo \eqn{d}, and sum the squares of these totals. The orbit aberration
#' equals the mean aberration if \eqn{t} is prime. In every design, its sum over
#' the terms of order \eqn{j} is \eqn{A_j} of the [gwlp()]. See
#' `vignette("measures", package = "aberration")`.
#'
#' @param x A numeric vector or one-way table of counts, a result of
#'   [term_counts()], or a design in any form that [as_coded_design()] takes.
#' @param ... For a design, further arguments of [term_aberrations()], such as
#'   `order` or `top`.
#' @return One number if `x` is a vector of counts. Otherwise, a numeric vector
#'   that is named by term.
#' @inherit aberration-package references
#' @family measures
#' @examples
#' # Only the mean aberration sees that these counts are unequal.
#' counts <- c(1, 2, 1, 2)
#' aberration(counts)
#' mean_aberration(counts)
#' orbit_aberration(counts)
#'
#' # The six most aliased terms of a design.
#' mean_aberration(example_designs("oa25")$F1, top = 6)
#' @export
aberration <- function(x, ...) measure_of(x, "aberration", ...)

#' @rdname aberration
#' @export
mean_aberration <- function(x, ...) measure_of(x, "mean_aberration", ...)

#' @rdname aberration
#' @export
orbit_aberration <- function(x, ...) measure_of(x, "orbit_aberration", ...)

measure_of <- function(x, column, order = NULL, terms = NULL, top = NULL,
                       nonzero = FALSE, ...) {
  check_given()
  check_no_dots(...)
  is_counts <- is.atomic(x) && !is.character(x) && length(dim(x)) < 2
  if (!is_counts && !has_count_column(x)) {
    rows <- term_aberrations(x, order, terms, top, nonzero)
    return(stats::setNames(rows[[column]], rows$term))
  }
  if (!is.null(c(order, terms, top)) || !isFALSE(nonzero)) {
    abort_argument("Counts take no further arguments; those are for a design.")
  }
  measure <- function(counts) {
    cpp_count_aberrations(check_counts(counts))[[column]]
  }
  if (is_counts) {
    measure(x)
  } else {
    stats::setNames(vapply(x$counts, measure, 1), x$term)
  }
}

check_counts <- function(counts, min_levels = 2) {
  if (!is_whole(counts) || length(counts) < min_levels) {
    abort_argument(c(
      "Counts must be whole numbers, one for each of two or more levels, not \\
       {describe(counts)}.",
      i = "{.fn table} counts the levels of a column."
    ))
  }
  if (any(counts < 0)) {
    abort_argument(
      "Counts cannot be negative, but count {which(counts < 0)[[1]]} is \\
       {counts[counts < 0][[1]]}."
    )
  }
  total <- sum(as.double(counts))
  if (total == 0 || total > .Machine$integer.max) {
    abort_argument(
      "Counts must sum to between 1 and {big(.Machine$integer.max)} runs, not \\
       {big(total)}."
    )
  }
  as.integer(counts)
}
