#' Generalized word length pattern
#'
#' The *word count* \eqn{A_j} is the total aliasing among the terms of order
#' \eqn{j}, those with \eqn{j} factors: the sum of their [aberration()]s. The
#' order and spacing of a factor's settings play no part. Of two designs, the
#' one with the smaller \eqn{A_j} at the first order where they differ has less
#' aberration. `design_strength()` gives the largest \eqn{k} with \eqn{A_1 =
#' \ldots = A_k = 0}: every \eqn{k} factors then show all their level
#' combinations equally often.
#'
#' For \eqn{n} runs, \eqn{n^2 A_j} is an integer. All methods compute that
#' integer, as wide as it needs to be, and so give identical results.
#'
#' | `method` | works from | cost grows with |
#' | --- | --- | --- |
#' | `"pairs"` | distances between runs, by the MacWilliams transform | the square of the runs |
#' | `"transform"` | integer contrasts of the run counts | the full factorial, up to 2^26 points |
#' | `"counts"` | the orbit aberrations of the terms | the terms up to `max_order` |
#'
#' `"auto"` has a fourth way, for factors with many levels: the contingency
#' tables of all sets of up to `max_order` factors.
#'
#' @inheritParams as_coded_design
#' @param max_order Integer: the highest order wanted. `NULL` means all.
#' @param method String: one of the methods above, or `"auto"` for the cheapest.
#' @param exact Logical: return fractions? This needs the package gmp.
#' @return `gwlp()` gives the numeric vector `c(A1 = , A2 = , ...)`, each
#'   element the double nearest to the true value, or with `exact` a
#'   [gmp::bigq()] vector. There is no \eqn{A_0}, so element 3 is \eqn{A_3}.
#'   `design_strength()` gives an integer.
#' @inherit aberration-package references
#' @family measures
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
