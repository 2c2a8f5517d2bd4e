#' Extract the factors of a design, and code their levels
#'
#' Finds the factors in a matrix, a data frame or the object of another design
#' package, and numbers their levels. Every function of the package does this to
#' its design. Call it yourself to see how a design is read, or to choose other
#' factors or levels.
#'
#' [design_objects] lists the objects that it takes. [column_roles] says how the
#' factors of a plain table are told from its other columns. One message names
#' any columns or runs that are left out.
#'
#' @section Order of levels:
#' The order of the levels affects the aberration of a single term, if a factor
#' has four or more levels. It does not affect the [gwlp()]. The order is the
#' same in every locale.
#'
#' * An R factor keeps its levels in their order, including any unused levels.
#' * Numbers are sorted upwards, and so is text that consists of numbers, so
#'   `"9"` comes before `"10"`. Numbers that agree to 15 digits are one level.
#' * A run sheet has the levels of its plan, in their order.
#' * A labelled column of the package haven has its value labels as levels, in
#'   the order of their values.
#' * The signs `-`, `0` and `+` are in that order. Other text is sorted as in
#'   the C locale, so `"Z"` comes before `"a"`.
#'
#' It is an error if a factor has a missing or empty cell, has only one level,
#' is a list column, or has the same name as another. A level that occurs once
#' and nearly equals another, such as `steal` beside `steel`, stays a level, and
#' a message points it out.
#'
#' @section Centre runs:
#' Centre runs are left out if the object marks them, or if a column such as
#' `CenterPt` does. Use `center = TRUE` to keep them. A response surface design
#' keeps its own centre runs, because its other runs use the middle settings too
#' and do not form an orthogonal array. Those that [run_sheet()] added to it are
#' still left out.
#'
#' @param x A design: a matrix, a data frame, a plan from [find_design()], or
#'   another of the [design_objects].
#' @param factors The columns that are factors, in the order wanted, as names,
#'   positions or a formula such as `~ N + P + K`. `NULL` finds them
#'   automatically. In a formula such as `yield ~ .` or `~ . - Score`, the dot
#'   stands for the columns that would be found.
#' @param levels The levels of the factors, including any that no run has. Give
#'   a list of level names, such as `list(Tin = c("steel", "glass"))`, or the
#'   numbers of levels, such as `c(A = 3)`. In the second form, the levels start
#'   at 0 if the design has a 0 anywhere, and otherwise at 1. With names you may
#'   cover only some factors, and a single number covers all. A column that you
#'   cover is always a factor.
#' @param blocks Logical: treat block columns as factors?
#' @param center Logical: keep centre runs, as one more level of each factor?
#' @param ... Must be empty.
#' @return A *coded design*: a data frame of R factors, of class `coded_design`.
#'   The levels of each factor are coded 0, 1, ... in their order. The object
#'   holds nothing else, so you can subset, combine, rename and model it like
#'   any data frame.
#' @family input and output
#' @concept factor coding
#' @concept level order
#' @examples
#' runs <- expand.grid(Heat = c(150, 175, 200), Stir = c("-", "+"))
#' as_coded_design(runs)
#'
#' # A response is recognized and left out, or you can name it.
#' runs$Yield <- c(61.2, 64.8, 70.1, 59.9, 66.3, 72.4)
#' as_coded_design(runs)
#' as_coded_design(runs, factors = Yield ~ .)
#' @export
as_coded_design <- function(x, factors = NULL, levels = NULL, blocks = FALSE,
                            center = FALSE, ...) {
  check_given()
  UseMethod("as_coded_design")
}

#' @export
as_coded_design.default <- function(x, factors = NULL, levels = NULL,
                                    blocks = FALSE, center = FALSE, ...) {
  check_no_dots(...)
  options <- read_options(factors, levels, blocks, center)
  code_source(design_source(x), options)$design
}

#' @export
print.coded_design <- function(x, n = 20, ...) {
  is_factor <- vapply(x, is.factor, NA)
  say(
    "A design with ", count_of(nrow(x), "run"), " and ",
    count_of(sum(is_factor), "factor"),
    if (any(is_factor)) {
      paste0(" (", format_levels(vapply(x, nlevels, 1L)[is_factor]), ")")
    }
  )
  print_rows(x, n)
}

# The form that the core takes: `cells` (bytes, column by column, from 0),
# `levels`, `names` and `runs`. Clean matrices and coded designs skip
# as_coded_design(), which would cost more than a small computation does.
pack_design <- function(x) {
  # check_given() would double the time of a small call.
  if (missing(x)) abort_missing("x")
  class <- oldClass(x)[1]
  packed <- if (is.null(class) || class == "oa") {
    cpp_pack_matrix(x)
  } else if (class == "coded_design") {
    cpp_pack_factors(x, FALSE)
  }
  if (!is.null(packed)) {
    return(packed)
  }
  design <- as_coded_design(x)
  cpp_pack_factors(design, TRUE) %||% abort_many_levels(design)
}

# The measures of aliasing keep a level in a byte.
has_many_levels <- function(labels) lengths(labels) > cpp_limits()$levels

fits_in_bytes <- function(design) !any(has_many_levels(lapply(design, levels)))

abort_many_levels <- function(design, counts = vapply(design, nlevels, 1L)) {
  abort_aberration(c("too_large", "design"), c(
    "Column {.val {names(which.max(counts))}} has {big(max(counts))} levels; \\
     the limit is {cpp_limits()$levels} for aliasing and for catalogues.",
    i = "{.fn assess_design}, {.fn design_efficiency}, {.fn design_power} and \\
         {.fn write_run_sheet} take more.",
    i = "If it is not a factor, leave it out with {.arg factors}."
  ))
}
