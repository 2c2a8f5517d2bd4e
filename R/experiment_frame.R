#' Declare the factors, blocks and responses of an experiment
#'
#' Records which columns of a table are factors, blocks and responses, and what
#' the model is. Use it for data that were not planned with this package, or to
#' read a filled run sheet from its file. You state these things once, and every
#' function of the package then reads the table in the same way. A [run_sheet()]
#' already holds this information.
#'
#' The usual way is a formula, as for [stats::aov()]. For example,
#' `yield ~ N * P + K + Error(block)` names the response, three factors, the
#' model and the blocks. [model_formulas] describes all the forms.
#'
#' Your arguments come first. Whatever they leave open is taken from `x`, if
#' that is a plan, a run sheet, a fitted model or the design of another package.
#' Only for a plain table does the package guess, as [column_roles] describes.
#' [filled_sheets] says what happens when you edit the result.
#'
#' @section Missing responses:
#' A run without a response counts as not made. Reports, efficiencies, aliases,
#' strata and power then refer to the other runs, and `find_design(keep = )`
#' keeps only those. In the example, one of eight responses is `NA`, so the
#' report is for seven runs. If there are several responses, a run needs only
#' one of them.
#'
#' A table with no responses at all is judged as it was planned, with all its
#' runs. [read_design()] and [as_coded_design()] always keep every run.
#'
#' Text in a numeric response, such as `lost` or `<0.1`, counts as missing, and
#' a message names the cell.
#'
#' @param x A design or an experiment: a plan from [find_design()], a run sheet,
#'   a data frame, a fitted model or another of the [design_objects]. It may
#'   also be the path of a file that [read_design()] can read.
#' @param model Formula of the columns of `x`, such as `~ .^2` or
#'   `Yield ~ N * V + Error(Block / V)`; see [model_formulas]. The dot stands
#'   for all factors. `NULL` uses the model that `x` has, or else the main
#'   effects.
#' @param blocks The layout, if `model` does not state it: the names of the
#'   block columns, or a formula such as `~ Rep / Block` or `~ Row + Column`.
#'   `~ 1` means no blocks. `NULL` or `FALSE` uses the blocks that `x` has, and
#'   `TRUE` treats them as factors.
#' @param quantitative Character vector: the names of the quantitative factors.
#'   `TRUE` means all factors whose settings are numbers, and `FALSE` means
#'   none. `NULL` takes them from `x` and from the model; see [model_formulas].
#' @param plan A result of [find_design()], [run_sheet()] or [as_experiment()]
#'   from which to take the factors, model and layout, if `x` has lost them.
#' @param ... Further arguments of [read_design()]: `factors`, `levels`,
#'   `center` and, for a file, `header` and `sheet`.
#' @return A data frame of class `design_experiment` with all the runs. Its
#'   attribute `experiment` records the factors, model, layout and responses, in
#'   a form that may change.
#'
#'   Responses are numeric. If `x` is a file or a plan, settings that are
#'   numbers are numeric too, other settings and blocks are R factors, and dates
#'   are dates. If an object records centre runs, whole plots, repeated
#'   measurements or the questions of a survey, a column is added for them.
#'
#'   `formula()` gives a formula for [stats::aov()], with `factor()` around any
#'   qualitative factor whose levels are numbers.
#' @family input and output
#' @concept missing runs
#' @concept missing responses
#' @concept import data
#' @examples
#' # State once what the columns are.
#' trial <- as_experiment(npk, yield ~ N * P + K + Error(block))
#' formula(trial)
#' design_power(trial)
#'
#' # A run sheet needs no formula. Its third run was lost.
#' plan <- find_design(list(Heat = c(200, 220), Tin = c("steel", "glass")), 8)
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Rise <- c(4.1, 5.3, NA, 6.2, 5.9, 4.8, 5.1, 4.6)
#' assess_design(sheet)
#' @export
as_experiment <- function(x, model = NULL, blocks = NULL, quantitative = NULL,
                          plan = NULL, ...) {
  check_given()
  statement <- new_statement(model, blocks, quantitative, plan, ...)
  experiment <- read_experiment(x, statement, stacks = TRUE)
  experiment <- with_fit_model(experiment)
  judged <- explain_coding(judged_experiment(experiment), TRUE, TRUE)
  description <- with_settings(judged)
  # This refuses a faulty model, whether or not there is a guess to show.
  model <- experiment_model(judged)
  show_guess(judged, model, "as_experiment")
  for (j in match(description$responses, names(experiment$columns))) {
    cells <- experiment$unchecked[j][[1]]$cells %||% experiment$values[[j]]$text
    report_doubtful_numbers(cells, names(experiment$columns)[[j]])
  }
  columns <- typed_columns(experiment, description, inherits(x, "design_plan"))
  if (!is.null(statement$levels)) {
    columns <- with_declared_levels(columns, description)
  }
  columns <- with_numbers_again(with_gaps(columns, experiment$gaps), experiment)
  if (any(experiment$center) && is.null(marked_center(experiment)) &&
    !statement$center) {
    columns$CenterPt <- 1L - experiment$center
  }
  runs <- new_frame(columns)
  if (length(experiment$holdout) > 0) {
    runs <- new_frame(as.list(runs[-experiment$holdout, , drop = FALSE]))
  }
  new_experiment(runs, with_other_columns(description, experiment))
}

# Settles the columns that have no part, so that none is taken for a response
# later. Those that were added to a sheet stay open, unless the user has spoken.
with_other_columns <- function(description, experiment) {
  names <- names(experiment$columns)
  statement <- experiment$statement
  is_open <- experiment$roles %in% c("empty", "bookkeeping")
  if (!is.null(experiment$known) && !any(statement$responses %in% names)) {
    is_open <- !names %in% description$ignored
    description$responses <- experiment$known$responses
  }
  # Centre runs that count as others do need no mark.
  is_open[statement$center & has_name(experiment$words, center_mark_names)] <-
    FALSE
  description$ignored <- setdiff(
    names[!is_open], c(described_columns(description), description$responses)
  )
  description
}

# The description of a coded experiment, with the settings of every factor.
# Those of runs that are not done count, and those of centre runs do not.
with_settings <- function(experiment) {
  description <- experiment$description
  rows <- c(experiment$holdout, which(experiment$center %||% FALSE))
  is_as_known <- is.null(experiment$statement$levels) &&
    !experiment$statement$center
  for (name in names(description$factors)) {
    column <- experiment$columns[[name]]
    if (!name %in% description$quantitative) column <- with_value_labels(column)
    if (length(rows) > 0) column <- drop_runs(column, rows)
    if (!is.factor(column)) column <- code_values(distinct_values(column))
    description$factors[[name]] <- if (is_as_known) {
      description$factors[[name]] %||% levels(code_factor(column))
    } else {
      levels(experiment$design[[name]])
    }
  }
  if (!identical(description$factors, experiment$known$factors)) {
    description["planned"] <- list(NULL)
  }
  description
}

#' @rdname as_experiment
#' @export
formula.design_experiment <- function(x, ...) {
  check_no_dots(...)
  experiment <- suppressMessages(read_experiment(x, read_options()))
  description <- experiment$description
  labels <- lapply(experiment$columns[factor_columns(experiment)], levels)
  right <- parsed_model(experiment, description$model %||% ~., labels)$spelled
  numbers <- names(Filter(is.numeric, x))
  wrap <- function(name) {
    is_label <- name %in% setdiff(numbers, description$quantitative)
    if (is_label) call("factor", as.name(name)) else as.name(name)
  }
  variables <- sapply(all.vars(right), wrap, simplify = FALSE)
  right <- sum_of(c(
    lapply(description$layout$covariates, as.name),
    summands(do.call(substitute, list(right, variables)))
  ))
  strata <- Filter(function(columns) {
    is_stated_layout(description$layout) || !all(columns %in% all.vars(right))
  }, description$layout$strata)
  strata <- strata_call(strata, wrap)
  stats::as.formula(
    experiment_formula(response_call(description$responses), right, strata),
    parent.frame()
  )
}

# As a call. The `left` side and the `strata` may be NULL.
experiment_formula <- function(left, right, strata) {
  if (!is.null(strata)) right <- call("+", right, call("Error", strata))
  as.call(c(as.name("~"), left, right))
}
