#' Code a design
#'
#' Finds the factors in a matrix, a data frame or the object of a design
#' package, and numbers their levels. Every function of the package does this to
#' its `x`, so call it yourself only to see the result or to change a default.
#'
#' @section Order of levels:
#' The order matters for single terms of factors with four or more levels, and
#' is the same in every locale.
#'
#' * An R factor keeps its levels and their order. Unused levels count.
#' * Numbers ascend, and so does text that is all numbers. Numbers that agree to
#'   15 digits are one level.
#' * `-`, `0` and `+` are in that order. Other text is in C-locale order.
#'
#' A missing or empty cell, a factor with one level, a list column and a
#' repeated name are errors. So is a column of numbers that looks like a
#' measurement, because most of its values occur once; naming it in `factors` or
#' `levels` makes it a factor.
#'
#' @section Objects:
#' One message names any columns or runs that are left out.
#'
#' | `x` | factors | left out |
#' | --- | --- | --- |
#' | matrix, such as a DoE.base `oa` or an lhs array | all columns | |
#' | data frame, such as from conf.design or skpr | all other columns | blocks (`Block`, `Blocks`, `Block1`, ...), the bookkeeping columns of [read_design()], empty columns |
#' | `table`, `xtabs` | its dimensions; each cell gives that many runs | |
#' | `design` of DoE.base or FrF2 | those it records, even if renamed | responses, blocks, dummy columns, centre runs |
#' | AlgDesign list | `$design`; `Rep..` repeats runs | |
#' | agricolae list | treatments in `$book` | plot numbers, blocks, rows, columns |
#' | rsm `coded.data` | the coded variables | run orders, responses, blocks, centre runs |
#' | edibble table | treatments | units, records |
#' | planor `planordesign` | `@design` | `InitialUNITS`, blocks |
#' | `coded_design` | all other columns | numeric columns, such as a response |
#' | [counting_function()] | the design that it counts | |
#' | result of [find_design()] or [best_columns()] | those of its `design` | a plan's `Block` |
#' | [run_sheet()], as a data frame or a file | the columns before the responses | `Run`, `Std`, `Block`, responses |
#'
#' @section Run sheets:
#' A table with the columns `Run` and `Std` side by side may end in responses.
#' Sorted by `Std`, the new runs of a plan are in standard order, which shows
#' where its factors end. The responses then start at the next column, unless
#' it is as even as a factor or has the settings of one. Without that
#' order, as for another design, a single factor or under four new runs, only
#' final columns of numbers that look measured are left out. Name the `factors`
#' where that is not enough.
#'
#' @param x A design: a matrix, a data frame, a table or one of the objects
#'   listed in [as_coded_design()].
#' @param factors Character or integer vector: the columns that are factors, in
#'   the order wanted. `NULL` finds them.
#' @param levels Declares levels, including those that no run has. Either a list
#'   with a vector of labels per factor, or an integer vector with the number of
#'   levels per factor; codes then start at 0 if the design has a 0 anywhere,
#'   else at 1. With names it may cover only some factors, and a single number
#'   covers all.
#' @param blocks Logical: treat block columns as factors?
#' @param center Logical: keep centre runs, as one more level of each factor?
#' @param ... Must be empty.
#' @return A data frame of factors, of class `coded_design`. The order of each
#'   factor's levels is its coding 0, 1, ... It holds no other state, so it can
#'   be subset, bound, renamed and modelled like any data frame.
#' @family input and output
#' @examples
#' plan <- expand.grid(Heat = c(150, 175, 200), Stir = c("-", "+"))
#' as_coded_design(plan)
#'
#' plan$Yield <- c(61.2, 64.8, 70.1, 59.9, 66.3, 72.4)
#' as_coded_design(plan, factors = c("Heat", "Stir"))
#' @export
as_coded_design <- function(x, factors = NULL, levels = NULL, blocks = FALSE,
                            center = FALSE, ...) {
  UseMethod("as_coded_design")
}

#' @export
as_coded_design.default <- function(x, factors = NULL, levels = NULL,
                                    blocks = FALSE, center = FALSE, ...) {
  check_no_dots(...)
  code_source(design_source(x), factors, levels, blocks, center)
}

# What a source knows about its columns. A role is "factor", "block", or the
# reason to leave a column out. `center` marks centre runs, `declared` says that
# the source itself calls its factors so, `certain` marks columns that are never
# taken for measurements, and `where` names a row in errors.
# A source may add `lost`: factors that it records but cannot find.
new_source <- function(columns, roles = "factor", center = NULL,
                       declared = FALSE, certain = FALSE, where = row_number) {
  columns <- stats::setNames(
    lapply(seq_along(columns), function(j) .subset2(columns, j)),
    fill_names(names(columns), length(columns), "X")
  )
  list(
    columns = columns, roles = rep_len(roles, length(columns)),
    center = center, declared = declared,
    certain = rep_len(certain, length(columns)), where = where
  )
}

row_number <- function(row) paste("row", row)

code_source <- function(source, factors, levels, blocks, center) {
  check_flag(blocks, "blocks")
  check_flag(center, "center")
  chosen <- choose_columns(source, factors, blocks)
  columns <- source$columns[chosen]
  check_distinct_names(names(columns))
  check_size(if (length(columns)) NROW(columns[[1]]), length(columns))
  Map(check_cells, columns, names(columns), list(source$where))

  dropped <- if (!center && !is.null(source$center)) which(source$center)
  if (length(dropped) > 0) {
    columns <- lapply(columns, drop_runs, dropped)
    check_size(length(columns[[1]]), length(columns))
  }
  declared <- declared_levels(levels, columns)
  doubt <- if (!is.null(factors)) {
    "none"
  } else if (source$declared || length(columns) == 1) {
    "slight"
  } else {
    "full"
  }
  doubt <- ifelse(source$certain[chosen] %in% TRUE, "none", doubt)
  coded <- Map(code_column, columns, names(columns), declared, doubt)
  report_left_out(source, if (is.null(factors)) chosen, length(dropped))
  if (!center && length(dropped) == 0 && !isFALSE(source$center)) {
    report_likely_center(coded)
  }
  new_frame(coded, "coded_design")
}

# A level that only centre runs had goes with them.
drop_runs <- function(column, dropped) {
  kept <- column[-dropped]
  if (!is.factor(column)) {
    return(kept)
  }
  gone <- setdiff(as.character(column[dropped]), as.character(kept))
  factor(kept, levels = setdiff(levels(column), gone))
}

check_size <- function(runs, factors) {
  if (factors == 0) {
    abort_design(c(
      "The design has no factors.",
      i = "If columns were taken for something else, name them in \\
           {.arg factors}."
    ))
  }
  if (runs == 0) abort_design("The design has no runs.")
  limits <- cpp_limits()
  if (runs > limits$runs || factors > limits$factors) {
    abort_aberration(
      "too_large",
      "The design has {count_of(runs, 'run')} and \\
       {count_of(factors, 'factor')}; the limits are {big(limits$runs)} and \\
       {big(limits$factors)}."
    )
  }
}

choose_columns <- function(source, factors, blocks) {
  names <- names(source$columns)
  block_columns <- if (blocks) which(source$roles == "block")
  if (is.null(factors)) {
    if (length(source$lost) > 0) {
      abort_design(c(
        "The design records {.val {source$lost}}, but has no such column{?s}.",
        i = "Name the columns that are factors in {.arg factors}."
      ))
    }
    return(sort(c(which(source$roles == "factor"), block_columns)))
  }
  if (is.character(factors)) {
    factors <- as_utf8(factors)
    check_distinct_names(names[names %in% factors])
    chosen <- match(factors, names)
  } else if (is_whole(factors)) {
    chosen <- match(factors, seq_along(names))
  } else {
    abort_argument(
      "{.arg factors} must be names or numbers of columns, not \\
       {describe(factors)}."
    )
  }
  if (anyNA(chosen)) {
    abort_argument(c(
      "{.arg factors} has {.val {factors[is.na(chosen)]}}, which the design \\
       lacks.",
      i = "Its columns are {some_of(names, 20)}."
    ))
  }
  c(chosen, setdiff(block_columns, chosen))
}

# `chosen` is NULL when the user named the columns, and so knows the rest.
report_left_out <- function(source, chosen, center_runs) {
  left <- if (!is.null(chosen)) setdiff(seq_along(source$columns), chosen)
  roles <- source$roles[left]
  groups <- split(names(source$columns)[left], factor(roles, unique(roles)))
  parts <- c(
    sprintf("%s (%s)", vapply(groups, some_of, ""), names(groups)),
    if (center_runs > 0) count_of(center_runs, "centre run")
  )
  ways <- c(
    if (any(roles != "block")) "columns by naming them in `factors`",
    if (any(roles == "block")) "blocks with `blocks = TRUE`",
    if (center_runs > 0) "centre runs with `center = TRUE`"
  )
  if (length(parts) > 0) {
    inform_aberration(c(
      "Left out: {paste(parts, collapse = '; ')}.",
      i = paste0(
        "In {.fn as_coded_design} or {.fn read_design}, keep ",
        paste(ways, collapse = ", or "), "."
      )
    ))
  }
}

# Nothing marks these runs, so they stay; but the user should know.
report_likely_center <- function(coded) {
  is_three_numbers <- function(column) {
    values <- as_numbers(levels(column))
    length(values) == 3 && isTRUE(all.equal(values[[2]], mean(values[-2])))
  }
  if (length(coded) < 2 || !all(vapply(coded, is_three_numbers, NA))) {
    return(invisible())
  }
  middle <- unclass(coded[[1]]) == 2L
  same <- function(column) all((unclass(column) == 2L) == middle)
  if (any(middle) && all(vapply(coded, same, NA)) && mean(middle) != 1 / 3) {
    inform_aberration(c(
      "{count_of(sum(middle), 'run')} at the middle of every factor will \\
       count as a third level: {some_of(which(middle))}.",
      i = "If these are centre runs, remove them to assess the cube."
    ))
  }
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
