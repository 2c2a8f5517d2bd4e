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
#' @param x The array: a design as in [as_coded_design()]. Or several, as a list
#'   or a character vector of files. Those share `time_limit`, and the first
#'   with the best columns wins; any that lack the columns are passed over.
#' @param levels Integer vector: the number of levels of each factor to place.
#'   Names become those of the factors.
#' @param criterion String: `"gma"` for generalized minimum aberration, as in
#'   [rank_designs()] without a tie-break, or `"resolution"` for the highest
#'   `total` of [generalized_resolution()], with ties broken by `"gma"`.
#' @param max_order Integer: the highest order of the GWLP to compare. `NULL`
#'   means all.
#' @param time_limit Number of seconds, or `Inf`.
#' @return A list, for which `as.data.frame()` gives each `factor`, its `levels`
#'   and its `column`:
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `columns` | positions among the factors of `x`, in the order of `levels`; ready for `DoE.base::oa.design(columns = )` |
#'   | `design` | those columns, as a coded design |
#'   | `gwlp` | its [gwlp()] up to `max_order` |
#'   | `optimal` | `FALSE` if time ran out before the proof |
#'   | `array` | only for several arrays: the name or position of the winner, as a string |
#' @inherit aberration-package references
#' @family choosing designs
#' @examples
#' array <- example_designs("oa18")$F1
#' best_columns(array, c(Heat = 3, Time = 3, Flour = 3, Tin = 3))
#' best_columns(example_designs("oa18"), c(3, 3, 3, 3, 3))
#' @export
best_columns <- function(x, levels, criterion = c("gma", "resolution"),
                         max_order = NULL, time_limit = 60) {
  check_given()
  is_several <- is_design_set(x) || is_paths(x)
  designs <- if (is_several) list_designs(x) else list(as_coded_design(x))
  levels <- check_level_numbers(levels)
  arrays <- pack_arrays(designs)
  max_order <- check_max_order(max_order, length(levels))
  names <- if (!is.null(names(levels))) {
    factor_names(names(levels), length(levels))
  }
  usable <- usable_arrays(arrays, levels)
  best <- best_of_arrays(
    arrays[usable], levels,
    check_choice(criterion, c("gma", "resolution"), "criterion"), max_order,
    check_seconds(time_limit)
  )
  winner <- usable[[best$index]]
  array <- designs[[winner]]
  # Packing has said what it left out.
  if (is_several) array <- suppressMessages(as_coded_design(array))
  design <- new_frame(.subset(array, best$columns), "coded_design")
  names(design) <- names %||% names(design)
  structure(
    c(
      list(
        columns = best$columns, design = design,
        gwlp = gwlp(design, max_order), optimal = best$optimal
      ),
      if (length(designs) > 1) list(array = names(arrays)[[winner]])
    ),
    class = "best_columns"
  )
}

pack_arrays <- function(designs) {
  names <- design_names(designs)
  stats::setNames(pack_each(designs, names), names)
}

# The first number of levels of which too few columns are offered, or NA.
first_shortage <- function(offered, wanted) {
  most <- max(offered, wanted)
  which(tabulate(wanted, most) > tabulate(offered, most))[1]
}

has_columns <- function(array, levels) {
  is.na(first_shortage(array$levels, levels))
}

# The positions of the packed arrays that have the columns.
usable_arrays <- function(arrays, levels) {
  if (length(arrays) == 1) check_has_columns(arrays[[1]]$levels, levels)
  is_usable <- vapply(arrays, has_columns, NA, levels)
  if (!any(is_usable)) {
    abort_argument(c(
      "None of the arrays has columns for {format_levels(levels)}.",
      i = "The first has {format_levels(arrays[[1]]$levels)}."
    ))
  }
  if (!all(is_usable)) {
    inform_aberration(
      "Passed over for lack of columns: {some_of(names(arrays)[!is_usable])}."
    )
  }
  which(is_usable)
}

# The winner's `index`, `columns` and packed `design`, and whether every search
# was `optimal`. `criterion` is a position from 0.
best_of_arrays <- function(arrays, levels, criterion, max_order, seconds) {
  end <- deadline_after(seconds)
  choices <- Map(function(array, waiting) {
    choice <- cpp_best_columns(
      array, levels, criterion, max_order, seconds_until(end) / waiting
    )
    codes <- packed_codes(array)[, choice$columns, drop = FALSE]
    c(choice, list(design = pack_codes(codes, levels)))
  }, unname(arrays), rev(seq_along(arrays)))
  designs <- lapply(choices, `[[`, "design")
  ranked <- 1L
  if (length(designs) > 1) {
    ranked <- cpp_rank_designs(designs, levels, max_order, FALSE, 0L)$index
    if (criterion == 1) {
      totals <- vapply(designs[ranked], function(design) {
        min(resolution_by_factor(design)$total)
      }, 1)
      ranked <- ranked[order(-totals)]
    }
  }
  best <- choices[[ranked[[1]]]]
  best$optimal <- all(vapply(choices, `[[`, NA, "optimal"))
  c(best, index = ranked[[1]])
}

check_has_columns <- function(offered, wanted) {
  short <- first_shortage(offered, wanted)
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
  say(
    "The best columns",
    if (!is.null(x$array)) paste0(" (of array ", x$array, ")"),
    if (x$optimal) {
      ", proved optimal:"
    } else {
      " found within `time_limit`, NOT proved optimal:"
    }
  )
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
