#' Lists of designs
#'
#' A `design_list` holds many designs in little memory. [read_designs()],
#' [enumerate_designs()] and [example_designs()] return one.
#'
#' Use it like a list, with `length()`, `names()`, `[` and `c()`. When you take
#' designs out with `[[`, `$`, `lapply()` or `as.list()`, you get coded designs,
#' as from [as_coded_design()]. `as.data.frame()` lists each `design` with its
#' `runs` and `levels`.
#'
#' An array from a catalogue is stored as a raw matrix, with one byte for each
#' cell. A loop such as `for (design in arrays)` sees these matrices, and not
#' data frames. Every function of the package accepts such a matrix as a design.
#'
#' @name design_list
#' @family input and output
#' @examples
#' arrays <- example_designs("oa18")
#' arrays[c("F1", "F3")]
#' sapply(arrays, gwlp)
NULL

# The class has no "list" in it, so that packages which take lists apart use
# as.list().
new_design_list <- function(designs) {
  class(designs) <- "design_list"
  designs
}

#' @export
`[.design_list` <- function(x, i, ...) {
  if (missing(i)) {
    return(x)
  }
  designs <- .subset(x, i)
  if (any(lengths(designs) == 0)) abort_no_such_design(x, i)
  new_design_list(designs)
}

#' @export
`[[.design_list` <- function(x, i, ...) {
  design <- if (length(i) == 1) .subset(x, i)
  if (length(design) != 1 || is.null(design[[1]])) abort_no_such_design(x, i)
  as_coded_design(design[[1]])
}

#' @export
`$.design_list` <- function(x, name) x[[name]]

abort_no_such_design <- function(x, i) {
  abort_argument(c(
    "The index {describe(i)} does not fit a list of \\
     {count_of(length(x), 'design')}.",
    i = if (!is.null(names(x))) "Their names are {some_of(names(x))}."
  ))
}

#' @export
c.design_list <- function(...) {
  parts <- lapply(list(...), function(part) {
    if (inherits(part, "design_list")) {
      unclass(part)
    } else if (is_plain_list(part)) {
      lapply(part, as_coded_design)
    } else if (!is.null(part)) {
      list(as_coded_design(part))
    }
  })
  new_design_list(do.call(c, parts))
}

#' @export
as.list.design_list <- function(x, ...) lapply(unclass(x), as_coded_design)

#' @export
as.data.frame.design_list <- function(x, ...) {
  designs <- unclass(x)
  names <- listed_names(designs)
  packed <- unname(pack_each(designs, names))
  new_frame(list(
    design = names,
    runs = vapply(packed, `[[`, 1L, "runs"),
    levels = vapply(packed, function(design) format_levels(design$levels), "")
  ))
}

#' @export
print.design_list <- function(x, n = 6, ...) {
  say("A list of ", count_of(length(x), "design"), ".")
  shown <- seq_len(min(check_shown(n), length(x)))
  if (length(shown) > 0) print(as.data.frame(x[shown]), row.names = FALSE)
  say_more_rows(length(x) - length(shown))
  invisible(x)
}
