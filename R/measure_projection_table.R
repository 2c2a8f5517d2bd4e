#' Distribution of aliasing over sets of factors
#'
#' Tabulates a measure of aliasing over all sets of `order` factors. No measure
#' depends on how levels are numbered.
#'
#' | `measure` | one value for each | is | in DoE.base |
#' | --- | --- | --- | --- |
#' | `"words"` | set | its share of \eqn{A_k}, as in [projections()] | `P2.2()`, `P3.3()`, `P4.4()` |
#' | `"relative"` | set | its words over one less than its fewest levels | the same with `rela = TRUE` |
#' | `"average_r2"` | factor of a set | the mean of its `"canonical"` values | `GRind()$ARFT` |
#' | `"canonical"` | main-effect contrast of a set | a squared canonical correlation between the factor and the full model of the others | `GRind()$SCFT` |
#' | `"contribution"` | degree of freedom of a set's interaction | the words in one singular space of its model matrix; further dimensions of a space count as 0 | `ICFTs()`, concentrated |
#'
#' At the lowest aliased order, a relative value of 1 means complete aliasing;
#' at higher orders it can exceed 1. `"average_r2"` and `"canonical"` need two
#' or more factors, so their default order is at least 2.
#'
#' The first three measures are exact. The last two come from singular values:
#' results within `1e-9` share a row, and singular values within `1e-8` of each
#' other, relative to the largest, span one space.
#'
#' @inheritParams term_counts
#' @param measure String: one of the measures below.
#' @return A data frame with the columns `order`, `value` (ascending within each
#'   order) and `count`.
#' @references
#' The help pages `GRind` and `ICFTs` of Ulrike Groemping's package DoE.base
#' define these measures and list their literature.
#' @family projections
#' @examples
#' design <- example_designs("oa18")$F1
#' projection_table(design)
#' projection_table(design, measure = "canonical")
#' @export
projection_table <- function(x, order = NULL,
                             measure = c(
                               "words", "relative", "average_r2", "canonical",
                               "contribution"
                             )) {
  design <- pack_labels(x)
  position <- check_choice(measure, names(projection_measures), "measure")
  measure <- names(projection_measures)[[position + 1]]
  factors <- length(design$levels)
  orders <- check_orders(order, factors)
  if (measure %in% c("average_r2", "canonical")) {
    if (factors == 1 || 1 %in% orders) {
      abort_argument(
        "{.val {measure}} relates a factor to others, so it needs sets of 2 \\
         or more factors."
      )
    }
    if (is.null(order)) orders <- max(2, min(cpp_strength(design) + 1, factors))
  }
  table <- cpp_projection_table(design, orders, position)
  table$count <- as_count(table$count)
  new_frame(table, "projection_table", measure = measure)
}

projection_measures <- c(
  words = "Sets of factors by their share of the GWLP",
  relative = "Sets of factors by their words, relative to the worst case",
  average_r2 = "Factors in sets by their average R^2 on the other factors",
  canonical = "Main-effect contrasts in sets by squared canonical correlation",
  contribution = "Interaction degrees of freedom by their share of the GWLP"
)

#' @export
print.projection_table <- function(x, n = 20, ...) {
  measure <- attr(x, "measure")
  if (!is.null(measure)) say(projection_measures[[measure]], "; 0 is best.")
  is_rounded <- any(measure %in% c("canonical", "contribution"))
  print_rows(x, n, "value", if (is_rounded) 1e-9 else 0)
}
