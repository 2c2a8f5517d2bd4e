#' Generalized word length pattern (GWLP) and strength
#'
#' `gwlp()` measures the total aliasing of a design, order by order. It extends
#' the word length pattern of a regular fraction to any design, with any numbers
#' of levels. Use it to compare designs for qualitative factors. The order and
#' spacing of a factor's settings play no part in it.
#'
#' The *word count* \eqn{A_j} is the sum of the [aberration()]s of all terms
#' that involve \eqn{j} factors. \eqn{A_1} is 0 if every factor is balanced, and
#' \eqn{A_2} is then 0 if every pair of factors is orthogonal. \eqn{A_3}
#' measures how much main effects are aliased with two-factor interactions. In a
#' regular two-level fraction, \eqn{A_j} is the number of words of length
#' \eqn{j} in the defining relation.
#'
#' Of two designs, the one with the smaller \eqn{A_j} at the first order where
#' they differ has less aberration. For example, (0, 0, 1, 6) is better than (0,
#' 0, 2, 1).
#'
#' `design_strength()` gives the largest \eqn{k} for which \eqn{A_1} to
#' \eqn{A_k} are all 0. Any \eqn{k} factors then show all their combinations of
#' levels equally often. The resolution is the strength plus 1.
#'
#' @section Methods:
#' For \eqn{n} runs, \eqn{n^2 A_j} is an integer. Every method computes this
#' integer exactly, however large it is, so all give identical results. They
#' differ only in speed.
#'
#' * `"pairs"` applies the MacWilliams transform to the distances between runs.
#'   Its time grows with the square of the number of runs.
#' * `"transform"` takes integer contrasts of the run counts. Its time grows
#'   with the size of the full factorial, which may have up to 2^26 points.
#' * `"counts"` adds up the orbit aberrations of the terms. Its time grows with
#'   the number of terms up to `max_order`.
#' * `"auto"` chooses the fastest. For factors with many levels it may use a
#'   fourth method, based on the contingency tables of all sets of up to
#'   `max_order` factors.
#'
#' @inheritParams as_coded_design
#' @param max_order Integer: the highest order of the GWLP to compute. `NULL`
#'   means all orders.
#' @param method String: `"auto"`, `"pairs"`, `"transform"` or `"counts"`.
#' @param exact Logical: return exact fractions? This needs the package gmp.
#' @return `gwlp()` gives the numeric vector `c(A1 = , A2 = , ...)`, in which
#'   each element is the double nearest to the true value. With `exact = TRUE`,
#'   it gives a [gmp::bigq()] vector. There is no \eqn{A_0}, so the third
#'   element is \eqn{A_3}.
#'
#'   `design_strength()` gives an integer.
#' @inherit aberration-package references
#' @family measures
#' @concept generalised word length pattern
#' @concept wordlength pattern
#' @concept resolution
#' @concept orthogonality
#' @examples
#' design <- example_designs("oa18")$F1
#' gwlp(design)
#' design_strength(design)
#' @examplesIf requireNamespace("gmp", quietly = TRUE)
#' gwlp(design, max_order = 4, exact = TRUE)
#' @export
gwlp <- function(x, max_order = NULL,
                 method = c("auto", "pairs", "transform", "counts"),
                 exact = FALSE) {
  design <- pack_labels(x)
  max_order <- check_max_order(max_order, length(design$levels))
  method <- check_choice(
    method, c("auto", "pairs", "transform", "counts"), "method"
  )
  if (!check_flag(exact, "exact")) {
    return(cpp_gwlp(design, max_order, method, FALSE))
  }
  need_package("gmp", "for exact fractions.")
  words <- cpp_gwlp(design, max_order, method, TRUE)
  gmp::as.bigq(gmp::as.bigz(words), gmp::as.bigz(design$runs)^2)
}

#' @rdname gwlp
#' @export
design_strength <- function(x) cpp_strength(pack_labels(x))
