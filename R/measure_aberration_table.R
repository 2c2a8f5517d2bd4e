#' Frequency table of the aberrations of a design's terms
#'
#' Counts how many terms have each value of the mean aberration, or of another
#' measure of [aberration()]. Use it to see whether the aliasing of a design is
#' concentrated in a few terms or spread thinly over many. Designs with the same
#' [gwlp()] often differ in this.
#'
#' The terms are never held in memory, so a billion of them need only a few
#' megabytes. Two values are counted in the same row only if they are exactly
#' equal.
#'
#' @section The invariant table:
#' If a factor has four or more levels, the table depends on how those levels
#' are numbered, as the example shows. With `invariant = TRUE` it does not. For
#' each set of `order` factors, the invariant table takes the worst table over
#' all numberings of their levels, and it adds these tables up. The worst table
#' is the one with the largest value, then the largest second value, and so on.
#'
#' If all factors have two or three levels, the two tables are the same. Factors
#' with 4, 5, 6, 7, 8 and 9 levels have 3, 6, 60, 120, 1,260 and 6,720
#' numberings that must be tried. The call is refused if a factor has more than
#' 9 levels, or if it would evaluate more terms than the option
#' `aberration.invariant_budget` allows.
#'
#' With `measure = "aberration"`, the invariant table exists only where the
#' values are rational. That is so if all numbers of levels divide 4, as 2 and 4
#' do, or if all divide 6.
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
#' @concept confounding frequency vector
#' @examples
#' aberration_table(example_designs("oa16")$F2, order = 3:4)
#'
#' # Swapping two levels changes the table, but not the invariant table.
#' square <- example_designs("oa25")$F2
#' aberration_table(square)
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
