#' Compare designs side by side
#'
#' Puts the [aberration_table()]s of several designs on common rows. Of designs
#' with the same [gwlp()], prefer the one with fewer terms at the largest
#' values; [rank_designs()] does that for you.
#'
#' Settings are taken as names, so their order and spacing do not count. For
#' quantitative factors, use [compare_efficiency()].
#'
#' @param designs A list of designs as in [as_coded_design()], a [design_list],
#'   or a character vector of files for [read_designs()].
#' @param order Integer vector: the orders wanted. `NULL` means the lowest order
#'   at which any of the designs has aliasing. No order can exceed the fewest
#'   factors.
#' @inheritParams aberration_table
#' @return A data frame with the columns `order`, `value`, and the number of
#'   terms in each design, under its name. Unnamed designs are `F1`, `F2`, ...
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
