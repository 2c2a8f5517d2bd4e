#' Level counts of terms
#'
#' Counts how many runs fall on each level of a main effect or interaction term.
#' A term whose counts are all equal is balanced, and free of aliasing.
#'
#' Factor \eqn{j} has \eqn{s_j} levels, coded from 0. A term is a vector
#' \eqn{\alpha} of exponents, and its order is the number of those that are not
#' zero. It has
#' \deqn{t = \mathrm{lcm}_j\, s_j / \gcd(\alpha_j, s_j)}{t = lcm_j s_j / gcd(alpha_j, s_j)}
#' levels, and run \eqn{x} falls on level
#' \deqn{\sum_j x_j \alpha_j t / s_j \bmod t.}{sum_j x_j alpha_j t / s_j mod t.}
#'
#' A term is labelled like `"A:B^2:C"`. A factor's name stands in backticks if
#' it contains `:`, `^` or a backtick, starts or ends with a space, or is `1`;
#' the label `"1"` is the constant term. These are not the terms of a formula:
#' `B^2` is no square of a quantity.
#'
#' @inheritParams as_coded_design
#' @param order Integer vector: the orders wanted. `NULL` means the lowest order
#'   with any aliasing, or the number of factors if there is none.
#' @param terms Instead of `order`, the terms wanted: a character vector of
#'   labels, an integer vector of exponents, or an integer matrix with a row of
#'   exponents per term. Exponents may be named by factor.
#' @return A data frame with a row per term, in the order of `terms`, or else by
#'   order, factors and exponents. Its columns are `term`, `order`, `levels`
#'   (\eqn{t}) and `counts`, a list of integer vectors that start with level 0.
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
