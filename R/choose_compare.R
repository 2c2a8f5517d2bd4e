#' Compare the aliasing of designs side by side
#'
#' Shows the [aberration_table()]s of several designs in one table. Use it to
#' choose among designs that have the same [gwlp()]. Prefer the design that has
#' fewer terms at the largest values, because its aliasing is spread more
#' thinly. [rank_designs()] applies this rule for you.
#'
#' All factors are treated as qualitative, so the spacing of their settings does
#' not count. For quantitative factors, use [compare_efficiency()].
#'
#' @param designs A list of designs in any form that [as_coded_design()] takes,
#'   a [design_list], or a character vector of files for [read_designs()].
#' @param order Integer vector: the orders of the terms, such as 3 for
#'   three-factor terms. `NULL` means the lowest order at which any of the
#'   designs has aliasing. No order can exceed the number of factors in the
#'   smallest design.
#' @inheritParams aberration_table
#' @return A data frame with the columns `order` and `value`, and a column for
#'   each design that counts its terms with that value. Unnamed designs are
#'   called `F1`, `F2`, ...
#' @inherit aberration-package references
#' @family choosing designs
#' @examples
#' compare_designs(example_designs("oa18"))
#' compare_designs(example_designs("oa16"), order = 3:4)
#' @export
compare_designs <- function(designs, order = NULL,
                            measure = c("mean", "orbit", "aberration"),
                            invariant = FALSE) {
  check_given()
  designs <- list_designs(designs)
  if (has_numeric_settings(designs)) inform_settings_as_names()
  designs <- pack_columns(designs, c("order", "value"))
  factors <- min(vapply(designs, function(design) length(design$levels), 1L))
  order <- order %||% min(vapply(designs, cpp_strength, 1L) + 1L, factors)
  tables_frame(
    designs, check_orders(order, factors), measure, invariant,
    "design_comparison"
  )
}

# Packed designs, with distinct names that are not among those `taken`.
pack_columns <- function(designs, taken = character()) {
  designs <- list_designs(designs)
  names <- fill_names(names(designs), length(designs), "F")
  names <- unused_names(names, taken)
  stats::setNames(pack_each(designs, names), names)
}

#' @export
print.design_comparison <- function(x, n = 20, ...) {
  extra <- max(length(x) - 22, 0)
  print.aberration_table(if (extra > 0) x[1:22] else x, n)
  if (extra > 0) say("... and ", count_of(extra, "more design"), ".")
  invisible(x)
}
