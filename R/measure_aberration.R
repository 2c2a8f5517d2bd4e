#' Aberration, mean aberration and orbit aberration
#'
#' Three measures of how strongly a term is aliased, each from 0 (not at all) to
#' 1 (completely). They depend only on the term's counts
#' \eqn{n_0, \ldots, n_{t-1}}, which sum to \eqn{n}, and they agree when \eqn{t}
#' is 2 or 3.
#'
#' The **aberration** is
#' \deqn{\frac{1}{n^2} \sum_k \cos(2 \pi k / t) \sum_i n_i n_{i-k}.}{(1 / n^2) sum_k cos(2 pi k / t) sum_i n_i n_(i-k).}
#' It can be irrational, and is then within `1e-14` of its true value. Where it
#' is 0, the result is exactly 0.
#'
#' The **mean aberration** is its average over all orderings of the counts,
#' \deqn{\frac{t \sum_i n_i^2 - n^2}{(t - 1) n^2}.}{(t sum_i n_i^2 - n^2) / ((t - 1) n^2).}
#' It is 0 only if the term is balanced.
#'
#' The **orbit aberration** is the average aberration of the term's powers
#' \eqn{h} that are coprime to \eqn{t},
#' \deqn{\frac{1}{\varphi(t) n^2} \sum_{d \mid t} \mu(t / d)\, d\, S_d,}{sum_(d | t) mu(t / d) d S_d / (phi(t) n^2),}
#' where \eqn{S_d} is the sum of squares of the counts folded modulo \eqn{d}. It
#' equals the mean aberration when \eqn{t} is prime, and sums to the [gwlp()] of
#' every design. See `vignette("measures", package = "aberration")`.
#'
#' @param x A numeric vector of counts (or a one-way table), a result of
#'   [term_counts()], or a design as in [as_coded_design()].
#' @param ... For a design, `order`, `terms`, `top` and `nonzero`, as in
#'   [term_aberrations()].
#' @return For counts, one number. Otherwise a numeric vector named by term.
#' @inherit aberration-package references
#' @family measures
#' @examples
#' counts <- c(1, 2, 1, 2)
#' aberration(counts)
#' mean_aberration(counts)
#' orbit_aberration(counts)
#'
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
