#' Distribution of aberrations
#'
#' Counts the terms that have each value of a measure. Designs with the same
#' [gwlp()] often differ here. The terms are never held in memory, so a billion
#' of them need a few megabytes. Two values share a row only if they are exactly
#' equal.
#'
#' @section The invariant table:
#' Once a factor has four or more levels, the table depends on how they are
#' numbered. The invariant table does not. For each set of `order` factors it
#' takes the worst table over all numberings, the one whose values, sorted
#' downwards, are lexicographically largest, and it adds these tables up.
#'
#' A factor with 2 to 9 levels has 1, 1, 3, 6, 60, 120, 1260 or 6720 numberings
#' that matter. With two and three levels the two tables are the same. Otherwise
#' the call is refused if it would evaluate more terms than the option
#' `aberration.invariant_budget` allows, and for factors with more than 9
#' levels. The plain aberration has an invariant table only where it is
#' rational: when all level numbers divide 4, or all divide 6.
#'
#' @inheritParams term_counts
#' @param measure String: `"mean"`, `"orbit"` or `"aberration"`, as defined in
#'   [aberration()].
#' @param invariant Logical: give the table that does not depend on how levels
#'   are numbered?
#' @return A data frame with the columns `order`, `value` (ascending within each
#'   order) and `count`.
#' @inherit aberration-package references
#' @family measures
#' @examples
#' aberration_table(example_designs("oa16")$F2, order = 3:4)
#'
#' square <- example_designs("oa25")$F2
#' square$X1 <- factor(square$X1, levels = c(1, 0, 2, 3, 4))
#' aberration_table(square)
#' aberration_table(square, invariant = TRUE)
#' @export
aberration_table <- function(x, order = NULL,
                             measure = c("mean", "orbit", "aberration"),
                             invariant = FALSE) {
  design <- pack_labels(x)
  orders <- check_orders(order, length(design$levels))
  tables_frame(
    list(count = design), orders, measure, invariant, "aberration_table"
  )
}

# A count column per packed design, under its name.
tables_frame <- function(designs, orders, measure, invariant, class) {
  measures <- c("mean", "orbit", "aberration")
  position <- check_choice(measure, measures, "measure")
  tables <- cpp_aberration_tables(
    designs, orders, position, check_flag(invariant, "invariant")
  )
  counts <- lapply(tables$counts, as_count)
  names(counts) <- names(designs)
  new_frame(
    c(tables[c("order", "value")], counts), class,
    measure = measures[[position + 1]], invariant = invariant
  )
}

measure_name <- function(table) {
  measure <- attr(table, "measure")
  # Selecting columns drops the attribute.
  if (is.null(measure)) {
    return("value")
  }
  paste(c(
    if (isTRUE(attr(table, "invariant"))) "worst-numbering",
    setdiff(measure, "aberration"), "aberration"
  ), collapse = " ")
}

#' @export
print.aberration_table <- function(x, n = 20, ...) {
  say(
    "Number of terms by ", measure_name(x), ", from 0 (none) to 1 (complete)."
  )
  print_rows(x, n, "value")
}
