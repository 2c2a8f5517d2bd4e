#' Which factors are aliased
#'
#' Splits \eqn{A_k} over the sets of \eqn{k} factors, to show which columns
#' spoil a design. A set's words are the summed [aberration()]s of the terms
#' that involve all its factors. They do not depend on how levels are numbered.
#'
#' A single factor with words is unbalanced. In a balanced design, a pair with
#' words is not orthogonal. In an orthogonal array, a triple with words aliases
#' each of its main effects with the interaction of the other two factors.
#'
#' @inheritParams term_counts
#' @param top Integer: keep only this many sets. Memory then does not grow with
#'   the number of sets. `NULL` keeps all.
#' @return A data frame, worst set first, with the columns `factors` (a label
#'   such as `"A:B:C"`), `words` and `order`.
#' @references
#' The help pages `GRind` and `ICFTs` of Ulrike Groemping's package DoE.base
#' define these measures and list their literature.
#' @family projections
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
  say("Each set of factors with its share of the GWLP; 0 means no aliasing.")
  print_rows(x, n, "words")
}
