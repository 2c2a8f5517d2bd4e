#' Describe an experiment
#'
#' Says once what the columns of a table are: its factors, model, layout and
#' responses. The result carries that description, so every function of the
#' package reads it in the same way. A [run_sheet()] is such a table already.
#'
#' The description comes from your arguments first, then from what `x` knows, as
#' a plan, a run sheet, a fit or the design of another package does. Only a bare
#' table is left to the guess of [column_roles].
#'
#' @section Stating a table:
#' | `model` | says |
#' | --- | --- |
#' | `Yield ~ N * V + Error(Block / V)` | the response, the factors and the layout. No other column counts, and nothing is guessed |
#' | `Yield ~ N * V + (1 \| Block / V)` | the same, as lme4 writes it |
#' | `cbind(Yield, Height) ~ N * V + Error(1)` | two responses, and no blocks |
#' | `Yield ~ N * V` | the response and the factors. Blocks are found as usual |
#' | `~ N * V` or `Yield ~ .^2` | a model for the factors that are found, which may leave some out |
#'
#' A plan or a design object keeps all its factors, whatever the formula names.
#' Terms are read as [stats::lm()] reads them, so `A / B` and `A + A:B` have all
#' the contrasts of `B` within each level of `A`.
#'
#' @section Results:
#' A run without a response is not done. Reports, efficiency, aliases, strata
#' and power are for the other runs, and `find_design(keep = )` keeps only
#' those. With several responses, one is enough. A table with no response at all
#' is judged as planned. [read_design()] and [as_coded_design()] keep every run.
#'
#' Text in a response that also has numbers, such as `lost` or `<0.1`, counts as
#' missing, and a message names the cell.
#'
#' @section A sheet that comes back:
#' Sorting a sheet, moving or adding columns and repeating runs change no role.
#' If it lists no responses, the added columns that hold numbers are taken for
#' them, unless they only number days, batches or the like. If it has no layout,
#' an added column `Block` is one. Added runs at the middle of the numeric
#' factors are centre runs.
#'
#' A quantitative factor takes the setting that was really run. An unknown
#' setting of a qualitative factor is named, and counts as a level. A setting
#' that a spreadsheet has changed throughout, such as 1.125 into 1125 or 1.5
#' into a date, is restored with a message.
#'
#' The description stays with a data frame through `[`, [subset()],
#' [transform()], [cbind()], [rbind()] and [merge()], as long as it is the first
#' data frame there and keeps its factors and blocks. [write_run_sheet()] says
#' how it stays with a file. A damaged description is an error. One that does
#' not fit its table is set aside with a warning: a column is missing, or over a
#' third of the runs are not those planned.
#'
#' Where it is lost, `plan` lends it. Failing that, the order of the columns
#' tells: the layout stands between `Run` and `Std`, and the factors that follow
#' are in standard order by `Std`. The model is then not known. Rows and columns
#' have no standard order, and columns that were moved may be misread, so check
#' the factors that the report names.
#'
#' @param x A plan, a run sheet, a table, a fit or another design as in
#'   [as_coded_design()]; or a string, the path of a file for [read_design()].
#' @param model Formula of the columns of `x`, such as `~ .^2`,
#'   `~ . + I(Heat^2)` or `Yield ~ N * V + Error(Block / V)`; see
#'   [as_experiment()]. The dot stands for the factors, without blocks.
#'   `I(.^2)` is the squares of the quantitative factors that have three
#'   settings or more, and `quad(.)` is those with all main effects and all
#'   pairs. A mixture's model has no intercept, as in `~ 0 + .^2`. `NULL` is
#'   the model that `x` has, or else the main effects.
#' @param blocks The layout, if `model` has none: a character vector of columns,
#'   or a formula such as `~ Rep / Block`, `~ Row + Column` or, for the whole
#'   plots of a factor, `~ Block / Variety`. `~ 1` means no blocks. `NULL` or
#'   `FALSE` takes those that `x` has, and `TRUE` counts them as factors.
#' @param quantitative Character vector: the factors that act as numbers, or
#'   `TRUE` for all whose settings are numbers, or `FALSE` for none. One in
#'   `I(x^2)` or `poly(x, 2)` always does, one in `factor(x)` never. `NULL`
#'   means those that `x` has, which in a fit are its numeric variables; but if
#'   `quad()` or `I(.^2)` would then have no squares, it means `TRUE`. Centre
#'   runs count once a factor is quantitative.
#' @param plan A result of [find_design()], [run_sheet()] or [as_experiment()],
#'   which lends its description to `x`; or `NULL`.
#' @param ... Further arguments of [read_design()]: `factors`, `levels`,
#'   `center` and, for a file, `header` and `sheet`.
#' @return A data frame of class `design_experiment` with all the runs, and the
#'   description in the attribute `experiment`, whose parts may change.
#'   Responses are numbers. From a file or a plan, so are the settings that are
#'   numbers; other settings and blocks are R factors, and dates are dates.
#'   Where an object records centre runs, whole plots, repeated measurements or
#'   the questions of a survey, a column is added for them.
#'
#'   `formula()` gives the description as a formula for [stats::aov()], with
#'   `factor()` around the numbers that are not quantitative.
#' @family input and output
#' @examples
#' trial <- as_experiment(npk, yield ~ N * P + K + Error(block))
#' formula(trial)
#' design_power(trial)
#'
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
