#' The run sheet of a design
#'
#' Puts the runs in random order, ready to print or for [write_run_sheet()].
#' Blocks follow one another, and are shuffled within. The runs that
#' [find_design()] was told to keep come first in their block, in their own
#' order.
#'
#' Add responses as further columns on the right. The sheet then goes into
#' [stats::lm()], where a factor with numeric settings needs `factor()` to count
#' as qualitative. Give `DoE.base::data2design()` the factors' columns alone, as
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
#' @return A plain data frame. `Run` is the order to follow, and `Std` the run's
#'   row in `x`. Then come `Block` if there are blocks, and the factors.
#'   Settings that are numbers are numeric; the others are R factors.
#' @family planning
#' @examples
#' plan <- find_design(list(Heat = c(200, 220), Tin = c("steel", "glass")), 8)
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Rise <- c(4.1, 5.3, 4.4, 6.2, 5.9, 4.8, 5.1, 4.6)
#' sheet
#' lm(Rise ~ Heat + Tin, sheet)
#' @export
run_sheet <- function(x, seed = NULL) {
  check_given()
  source <- blocked_source(x)
  block <- block_of(source)
  options <- coding_options(center = TRUE)
  choice <- c(choose_columns(source, options), keeps_blocks = TRUE)
  design <- code_source(source, options, choice)$design
  block <- block[setdiff(seq_along(block), source$holdout)]
  own_names <- c("Run", "Std", if (!is.null(block)) "Block")
  taken <- intersect(own_names, names(design))
  if (length(taken) > 0) {
    abort_design(c(
      "A factor is named {.val {taken[[1]]}}, as a column of the sheet is.",
      i = "Rename the factor."
    ))
  }
  runs <- nrow(design)
  draws <- if (is.null(seed)) {
    sample.int(runs)
  } else {
    cpp_random_order(runs, check_seed(seed))
  }
  kept <- seq_len(if (inherits(x, "design_plan")) x$kept else 0)
  draws[kept] <- kept - runs
  rows <- order(block %||% integer(runs), draws)
  settings <- lapply(design, function(column) {
    values <- setting_values(levels(column))
    if (is.numeric(values)) values[column[rows]] else column[rows]
  })
  sheet <- new_frame(c(
    list(Run = seq_len(runs), Std = rows),
    if (!is.null(block)) list(Block = block[rows]), settings
  ))
  warn_unread_factors(sheet, names(design))
  sheet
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
