#' Choose the least aliased columns of an orthogonal array
#'
#' An array often has more columns than you have factors, and the choice of
#' columns affects the aliasing. This function finds the least aliased columns
#' that have the numbers of levels you need. Use it when you must work with a
#' given array, such as L18 or L36.
#'
#' A branch and bound search proves that the choice is optimal. Among equally
#' good choices, it returns the one with the earliest columns, placing the
#' factors with the most levels first. The result therefore does not depend on
#' the number of threads.
#'
#' If `time_limit` stops the search, you get the best choice that it or an
#' exchange search has found so far. That choice can vary from call to call.
#'
#' @param x The array, in any form that [as_coded_design()] takes. You can also
#'   give several arrays, as a list or as a character vector of files.
#'   `time_limit` then covers them all, and the first array with the best
#'   columns wins. Arrays that lack the columns needed are skipped.
#' @param levels Integer vector: the number of levels of each factor, such as
#'   `c(Heat = 3, Tin = 2)`. Its names become those of the factors.
#' @param criterion String: `"gma"` chooses by generalized minimum aberration,
#'   as [rank_designs()] does without its tie-break. `"resolution"` chooses the
#'   highest `total` of [generalized_resolution()], and breaks ties by `"gma"`.
#' @param max_order Integer: the highest order of the [gwlp()] to compare.
#'   `NULL` means all orders.
#' @param time_limit Number: the longest time to search, in seconds, or `Inf`.
#' @return A list. `as.data.frame()` gives each `factor`, its `levels` and its
#'   `column`.
#'
#'   * `columns` gives the positions of the chosen columns among the factors of
#'     `x`, in the order of `levels`. You can pass it to
#'     `DoE.base::oa.design(columns = )`.
#'   * `design` holds those columns, as a coded design.
#'   * `gwlp` is their [gwlp()] up to `max_order`.
#'   * `optimal` is `FALSE` if the time ran out before the proof was complete.
#'   * `array` is the name or position of the best array, as a string. It is
#'     present only if you gave several.
#' @inherit aberration-package references
#' @family choosing designs
#' @concept column allocation
#' @concept column assignment
#' @examples
#' # Four of the seven columns of one array.
#' array <- example_designs("oa18")$F1
#' best_columns(array, c(Heat = 3, Time = 3, Flour = 3, Tin = 3))
#'
#' # The best five columns in any of three arrays.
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
  names <- listed_names(designs)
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
