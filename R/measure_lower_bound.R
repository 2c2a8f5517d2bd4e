#' Lower bound on the generalized word length pattern
#'
#' Gives a lower bound on the word count \eqn{A_k} of the [gwlp()], for any
#' design of strength \eqn{k - 1} with the given runs and levels. Use it to see
#' how far a design could at most be improved. A design that attains the bound
#' is optimal at that order, but such a design need not exist.
#'
#' Take a set of \eqn{k} factors with \eqn{N} combinations of levels. Its
#' contribution to \eqn{A_k} is smallest when the \eqn{n} runs are spread over
#' those combinations as evenly as possible. The bound is the sum of these
#' smallest contributions over all sets,
#' \deqn{\sum r (N - r) / n^2, \quad r = n \bmod N.}{sum r (N - r) / n^2, with r = n mod N.}
#'
#' A second bound applies if \eqn{k = 2} and the main effects have \eqn{D \ge n}
#' degrees of freedom in all, as in a supersaturated design. It is
#' \eqn{D (D - n + 1) / (2 (n - 1))}, rounded up to a multiple of \eqn{1 / n^2}.
#' The larger of the two bounds is returned.
#'
#' @param runs Integer: the number of runs.
#' @param levels Integer vector: each factor's number of levels.
#' @param order Integer: the order \eqn{k}.
#' @return A number.
#' @references
#' The help page `lowerbound_AR` of Ulrike Groemping's package DoE.base lists
#' the literature on these bounds.
#' @family projections
#' @examples
#' # No orthogonal array of this size has an A3 below 0.5.
#' gwlp_lower_bound(18, c(2, 3, 3, 3), order = 3)
#' @export
gwlp_lower_bound <- function(runs, levels, order) {
  check_given()
  levels <- check_level_numbers(levels)
  order <- check_orders(check_count(order, "order"), length(levels))
  runs <- check_count(runs, "runs")
  needed <- why_indivisible(
    list(levels = levels, runs = runs, strength = order - 1)
  )
  if (!is.null(needed)) {
    abort_argument(c(
      "The bound is for designs of strength {order - 1}.",
      x = needed,
      i = "Ask for a lower {.arg order}."
    ))
  }
  cpp_gwlp_lower_bound(runs, levels, order)
}
