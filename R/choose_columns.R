#' Pick the best columns of an array
#'
#' Chooses columns with the wanted numbers of levels so that they have the least
#' aliasing. A branch and bound search proves the choice optimal. Of equally
#' good choices it returns the one with the first columns, taking the factors
#' with most levels first, so the result does not depend on threads.
#'
#' If `time_limit` ends the search, the result is the best that it and an
#' exchange search have found by then, which can vary from call to call.
#'
#' @param x The array: a design as in [as_coded_design()].
#' @param levels Integer vector: the number of levels of each factor to place.
#'   Names become those of the factors.
#' @param criterion String: `"gma"` for generalized minimum aberration, as in
#'   [rank_designs()] without a tie-break, or `"resolution"` for the highest
#'   `total` of [generalized_resolution()], with ties broken by `"gma"`.
#' @param max_order Integer: the highest order of the GWLP to compare. `NULL`
#'   means all.
#' @param time_limit Number of seconds, or `Inf`.
#' @return A list:
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `columns` | positions among the factors of `x`, in the order of `levels`; ready for `DoE.base::oa.design(columns = )` |
#'   | `design` | those columns, as a coded design |
#'   | `gwlp` | its [gwlp()] up to `max_order` |
#'   | `optimal` | `FALSE` if time ran out before the proof |
#' @inherit aberration-package references
#' @family choosing designs
#' @examples
#' array <- example_designs("oa18")$F1
#' best_columns(array, c(Heat = 3, Time = 3, Flour = 3, Tin = 3))
#' @export
best_columns <- function(x, levels, criterion = c("gma", "resolution"),
                         max_order = NULL, time_limit = 60) {
  array <- as_coded_design(x)
  packed <- pack_design(array)
  levels <- check_level_numbers(levels)
  check_has_columns(packed$levels, levels)
  max_order <- check_max_order(max_order, length(levels))
  names <- if (!is.null(names(levels))) {
    factor_names(names(levels), length(levels))
  }
  best <- cpp_best_columns(
    packed, levels,
    check_choice(criterion, c("gma", "resolution"), "criterion"), max_order,
    check_seconds(time_limit)
  )
  design <- new_frame(.subset(array, best$columns), "coded_design")
  names(design) <- names %||% names(design)
  structure(
    list(
      columns = best$columns, design = design,
      gwlp = gwlp(design, max_order), optimal = best$optimal
    ),
    class = "best_columns"
  )
}

check_has_columns <- function(offered, wanted) {
  most <- max(offered, wanted)
  short <- which(tabulate(wanted, most) > tabulate(offered, most))[1]
  if (!is.na(short)) {
    abort_argument(c(
      "{.arg levels} needs {count_of(sum(wanted == short), 'column')} with \\
       {short} levels, but the array has {sum(offered == short)}.",
      i = "Its columns are {format_levels(offered)}."
    ))
  }
}

#' @export
print.best_columns <- function(x, ...) {
  if (x$optimal) {
    say("The best columns, proved optimal:")
  } else {
    say("The best columns found within `time_limit`, NOT proved optimal:")
  }
  print(stats::setNames(x$columns, names(x$design)))
  say("Their aliasing by order (GWLP):")
  print_gwlp(x$gwlp)
  invisible(x)
}

#' @export
as.data.frame.best_columns <- function(x, ...) {
  new_frame(list(
    factor = names(x$design), levels = unname(vapply(x$design, nlevels, 1L)),
    column = x$columns
  ))
}
