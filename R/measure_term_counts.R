#' Level counts of terms
#'
#' Counts how many runs fall on each level of a main effect or of a component of
#' an interaction. All measures of [aberration()] are computed from these
#' counts, so use them to see why a term is aliased. A term whose counts are all
#' equal is balanced, and adds nothing to the aliasing of the design.
#'
#' For example, take three-level factors coded 0, 1 and 2. The term `A:B^2` has
#' three levels, and a run falls on the level \eqn{A + 2B} modulo 3. In `B^2`,
#' the 2 is such a multiplier. It does not mean the quadratic term of a model
#' formula.
#'
#' In general, factor \eqn{j} has \eqn{s_j} levels, coded from 0. A term is a
#' vector \eqn{\alpha} of exponents, and its order is the number of exponents
#' that are not zero. The term has
#' \deqn{t = \mathrm{lcm}_j\, s_j / \gcd(\alpha_j, s_j)}{t = lcm_j s_j / gcd(alpha_j, s_j)}
#' levels, and run \eqn{x} falls on level
#' \deqn{\sum_j x_j \alpha_j t / s_j \bmod t.}{sum_j x_j alpha_j t / s_j mod t.}
#'
#' Terms have names such as `"A:B^2:C"`, and `"1"` is the constant term. In
#' these names, a factor is put in backticks if its own name contains `:`, `^`
#' or a backtick, starts or ends with a space, or is `1`.
#'
#' @inheritParams as_coded_design
#' @param order Integer vector: the orders wanted, such as 3 for all that
#'   involve three factors. `NULL` means the lowest order that has any aliasing,
#'   or the number of factors if there is no aliasing.
#' @param terms The terms wanted, instead of an `order`. Give their names, such
#'   as `"A:B^2"`, or the exponents of one term, such as `c(1, 2, 0)`, or a
#'   matrix with a row of exponents for each term. Exponents may be named by
#'   factor.
#' @return A data frame with a row for each term. The rows follow `terms`, or
#'   else are sorted by order, factors and exponents. The columns are `term`,
#'   `order`, `levels` (which is \eqn{t}) and `counts`. The last is a list of
#'   integer vectors, each starting with the count of level 0.
#' @inherit aberration-package references
#' @family measures
#' @examples
#' design <- example_designs("oa18")$F1
#' term_counts(design, order = 3)
#' term_counts(design, terms = "X1:X2:X3^2")$counts[[1]]
#' @export
term_counts <- function(x, order = NULL, terms = NULL) {
  design <- pack_labels(x)
  columns <- term_rows(design, order, terms, counts = TRUE)
  columns$counts <- new_level_counts(columns$counts)
  new_frame(
    columns, "term_counts",
    factors = stats::setNames(design$levels, design$names)
  )
}

#' @export
print.term_counts <- function(x, n = 20, ...) {
  say("Runs at each level of a term; equal counts mean no aliasing.")
  print_rows(x, n)
}

# A list that turns into text such as "6 6 6", so that a data frame which holds
# it can go to write.csv() and knitr::kable().
new_level_counts <- function(counts) {
  structure(counts, class = c("level_counts", "list"))
}

#' @export
`[.level_counts` <- function(x, ...) new_level_counts(NextMethod())

#' @export
as.character.level_counts <- function(x, ...) {
  vapply(unclass(x), paste, "", collapse = " ")
}

#' @export
format.level_counts <- function(x, ...) as.character(x)

#' @export
print.level_counts <- function(x, ...) {
  print(unclass(x), ...)
  invisible(x)
}

#' @export
as.data.frame.level_counts <- function(x, ...) new_frame(list(counts = x))

has_count_column <- function(x) {
  is.data.frame(x) && "term" %in% names(x) && is.list(x[["counts"]])
}
