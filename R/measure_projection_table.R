#' Projection frequency tables
#'
#' Computes a measure of aliasing for every set of `order` factors, and counts
#' how often each value occurs. Use it to see whether a few sets of factors
#' carry most of a design's aliasing. [projections()] names those sets. No
#' measure depends on how the levels are numbered.
#'
#' @section Measures:
#' * `"words"` has one value for each set: its contribution to \eqn{A_k} of the
#'   [gwlp()], as in [projections()]. DoE.base has this table as `P2.2()`,
#'   `P3.3()` and `P4.4()`.
#' * `"relative"` divides that contribution by \eqn{s - 1}, where \eqn{s} is the
#'   smallest number of levels in the set. For three-level factors, a
#'   contribution of 2 becomes 1. DoE.base gives it with `rela = TRUE`.
#' * `"canonical"` has one value for each main-effect contrast in each set. The
#'   values are the squared canonical correlations between a factor and the full
#'   model of the other factors in the set. DoE.base has them as `GRind()$SCFT`.
#' * `"average_r2"` has one value for each factor in each set: the mean of the
#'   factor's `"canonical"` values. DoE.base has it as `GRind()$ARFT`.
#' * `"contribution"` has one value for each degree of freedom of each set's
#'   interaction. It splits the set's contribution over the singular spaces of
#'   the interaction's model matrix. If a space has several dimensions, the
#'   first gets the whole value, and the others get 0. DoE.base has this as the
#'   concentrated table of `ICFTs()`.
#'
#' At the lowest order that has aliasing, a relative value of 1 means complete
#' aliasing. At higher orders, the value can exceed 1. `"average_r2"` and
#' `"canonical"` need two or more factors, so their default order is at least 2.
#'
#' `"words"`, `"relative"` and `"average_r2"` are exact. The other two come from
#' singular values, and results within `1e-9` of each other are counted
#' together. Singular values span one space if they differ by less than `1e-8`
#' times the largest.
#'
#' @inheritParams term_counts
#' @param measure String: one of the measures below.
#' @return A data frame with the columns `order`, `value` (ascending within each
#'   order) and `count`.
#' @references
#' The help pages `GRind` and `ICFTs` of Ulrike Groemping's package DoE.base
#' define these measures and list their literature.
#' @family projections
#' @concept canonical correlation
#' @concept projectivity
#' @examples
#' # One of the 35 triples contributes 2 to A3, which is complete aliasing.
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
  words = "Sets of factors by their contribution to the GWLP",
  relative = "Sets of factors by their words, relative to the worst case",
  average_r2 = "Factors in sets by their average R^2 on the other factors",
  canonical = "Main-effect contrasts in sets by squared canonical correlation",
  contribution = "Interaction contrasts by their contribution to the GWLP"
)

#' @export
print.projection_table <- function(x, n = 20, ...) {
  measure <- attr(x, "measure")
  if (!is.null(measure)) say(projection_measures[[measure]], "; 0 is best.")
  is_rounded <- any(measure %in% c("canonical", "contribution"))
  print_rows(x, n, "value", if (is_rounded) 1e-9 else 0)
}
