#' Lower bound on a word count
#'
#' The least \eqn{A_k} that a design of strength \eqn{k - 1} could have. A
#' design that attains it cannot be bettered at that order; there need not be
#' one.
#'
#' A set of \eqn{k} factors with \eqn{N} level combinations has the fewest words
#' when the \eqn{n} runs spread over them as evenly as they can. The bound is
#' the sum over all sets of
#' \deqn{r (N - r) / n^2, \quad r = n \bmod N.}{r (N - r) / n^2, with r = n mod N.}
#' For \eqn{k = 2}, and \eqn{D \ge n} main-effect contrasts in all, it is at
#' least \eqn{D (D - n + 1) / (2 (n - 1))}, rounded up to a multiple of
#' \eqn{1 / n^2}.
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
