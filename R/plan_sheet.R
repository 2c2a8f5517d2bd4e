#' The run sheet of a design
#'
#' Puts the runs in random order, ready to print or for [write_run_sheet()].
#' Blocks follow one another, and are shuffled within. The runs that
#' [find_design()] was told to keep come first in their block, in their own
#' order.
#'
#' In a plan with a `layout`, blocks also trade their runs, each as a whole,
#' with those of the same size and place: whole plots with whole plots, rows
#' with rows, columns with columns, and blocks within their replicate. The
#' layout's own labels stay in order. A block with a kept run stays where it is,
#' as does one that has no like.
#'
#' Add responses as further columns on the right. For a plan,
#' [formula()][formula.design_plan] gives the model that analyses the sheet. In
#' one of your own, a factor with numeric settings needs `factor()` to count as
#' qualitative. Give `DoE.base::data2design()` the factors' columns alone, as
#' it takes every column for a factor.
#'
#' The sheet reads back as the same design, through [read_design()] or as a data
#' frame; [column_roles] says how responses are told from factors. Numbers
#' then ascend, and text from a CSV file is sorted, unless `levels` gives the
#' order.
#'
#' @inheritParams as_coded_design
#' @param seed Integer: gives one order on every machine, and leaves R's random
#'   numbers alone. `NULL` draws from them.
#' @param center Integer: the number of centre runs to add to each innermost
#'   block. One goes in its middle; more go first, last and evenly between. They
#'   have the quantitative factors midway between their ends or, if there are
#'   none, all factors whose settings are numbers. Hard factors keep the setting
#'   of their whole plot, and the others take their settings in turn.
#' @return A plain data frame. `Run` is the order to follow, and `Std` the run's
#'   row in `x`. A lone `Block` follows `Std`. Other layouts stand between `Run`
#'   and `Std`, which is how they are known when the sheet is read. The factors
#'   come last. With centre runs, `CenterPt` is 0 for those and else 1, as in
#'   Minitab, and their `Std` counts on from the last row.
#'   Settings that are numbers are numeric; the others are R factors.
#' @family planning
#' @examples
#' plan <- find_design(list(Heat = c(200, 220), Tin = c("steel", "glass")), 8)
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Rise <- c(4.1, 5.3, 4.4, 6.2, 5.9, 4.8, 5.1, 4.6)
#' sheet
#' lm(Rise ~ Heat + Tin, sheet)
#'
#' run_sheet(plan, seed = 1, center = 2)
#' @export
run_sheet <- function(x, seed = NULL, center = 0) {
  check_given()
  if (!is.null(seed)) seed <- check_seed(seed)
  center <- check_count(center, "center", min = 0)
  plan <- if (inherits(x, "design_plan")) x
  source <- blocked_source(x)
  options <- coding_options(center = TRUE)
  choice <- c(choose_columns(source, options), keeps_blocks = TRUE)
  design <- code_source(source, options, choice)$design
  order <- if (is.null(plan$layout)) {
    block_order(source, nrow(design), plan$kept %||% 0, seed)
  } else {
    layout_order(plan, seed)
  }
  own_names <- c("Run", "Std", names(order$blocks), if (center > 0) "CenterPt")
  taken <- intersect(own_names, names(design))
  if (length(taken) > 0) {
    abort_design(c(
      "A factor is named {.val {taken[[1]]}}, as a column of the sheet is.",
      i = "Rename the factor."
    ))
  }
  rows <- order$rows
  settings <- lapply(design, function(column) {
    values <- setting_values(levels(column))
    if (is.numeric(values)) values[column[rows]] else column[rows]
  })
  # Blocks with names of their own are known by their place.
  numbers <- c(list(Std = rows), order$blocks)
  if (!identical(names(order$blocks), "Block")) {
    numbers <- c(order$blocks, list(Std = rows))
  }
  sheet <- new_frame(c(list(Run = seq_along(rows)), numbers, settings))
  if (center > 0) sheet <- with_center_runs(sheet, center, design, plan)
  warn_unread_factors(sheet, names(design))
  sheet
}

# The `rows` of the design in the order of work, and their `blocks`.
block_order <- function(source, runs, kept, seed) {
  block <- block_of(source)
  block <- block[setdiff(seq_along(block), source$holdout)]
  draws <- random_order(runs, seed)
  draws[seq_len(kept)] <- seq_len(kept) - runs
  rows <- order(block %||% integer(runs), draws)
  list(rows = rows, blocks = if (!is.null(block)) list(Block = block[rows]))
}

random_order <- function(count, seed) {
  if (is.null(seed)) sample.int(count) else cpp_random_order(count, seed)
}

warn_unread_factors <- function(sheet, factors) {
  roles <- guess_columns(new_source(sheet, origin = "file"))$roles
  reserved <- factors[roles[match(factors, names(sheet))] != "factor"]
  if (length(reserved) > 0) {
    warn_aberration(c(
      "{.val {reserved}} will not read back as {?a factor/factors}.",
      i = "Give {.arg factors} when you read the sheet."
    ))
  }
}

blocked_source <- function(x) with_named_blocks(find_columns(x))

# The blocks that occur in the given runs, as one factor; NULL if there are
# none.
block_of <- function(source, rows = TRUE) {
  columns <- source$columns[source$roles == "block"]
  if (length(columns) == 0) {
    return(NULL)
  }
  check_columns(source, list(columns = which(source$roles == "block")))
  blocks <- lapply(columns, function(column) {
    if (is.factor(column)) {
      return(column[rows])
    }
    # Names, such as days, stay in the order in which they come.
    values <- if (is.numeric(column)) sort(unique(column)) else unique(column)
    factor(column, values)[rows]
  })
  interaction(blocks, drop = TRUE, lex.order = TRUE)
}
