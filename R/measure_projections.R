#' Which sets of factors are aliased
#'
#' Splits the word count \eqn{A_k} of the [gwlp()] into the contributions of all
#' sets of \eqn{k} factors. Use it to find the columns that spoil a design, or
#' to keep your most important factors out of the worst sets.
#'
#' The contribution of a set is also called its number of generalized words. It
#' is the sum of the [aberration()]s of the terms that involve exactly those
#' factors. It does not depend on how the levels are numbered.
#'
#' * A single factor contributes to \eqn{A_1} if it is unbalanced.
#' * In a balanced design, a pair contributes to \eqn{A_2} if the two factors
#'   are not orthogonal.
#' * In an orthogonal array, the triple `A:B:C` contributes to \eqn{A_3} if `A`
#'   is aliased with `B:C`, and so `B` with `A:C` and `C` with `A:B`.
#'
#' @inheritParams term_counts
#' @param top Integer: keep only this many of the worst sets. The memory used
#'   then does not grow with the number of sets. `NULL` keeps all.
#' @return A data frame with the worst set first. `factors` names the set, as in
#'   `"A:B:C"`. `words` is its contribution, and `order` is its number of
#'   factors.
#' @references
#' The help pages `GRind` and `ICFTs` of Ulrike Groemping's package DoE.base
#' define these measures and list their literature.
#' @family projections
#' @concept projection properties
#' @concept generalized words
#' @examples
#' projections(example_designs("oa18")$F1, top = 5)
#' @export
projections <- function(x, order = NULL, top = NULL) {
  design <- pack_labels(x)
  orders <- check_orders(order, length(design$levels))
  projections_frame(cpp_projections(design, orders, check_top(top)), design)
}

projections_frame <- function(sets, design) {
  new_frame(
    sets[c("factors", "words", "order")], "design_projections",
    factors = design$names
  )
}

#' @export
print.design_projections <- function(x, n = 20, ...) {
  say("Sets of factors by their contribution to the GWLP; 0 is no aliasing.")
  print_rows(x, n, "words")
}
