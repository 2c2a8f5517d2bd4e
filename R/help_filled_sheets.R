#' Edit a run sheet and read it back
#'
#' A [run_sheet()] remembers its factors, model and layout, and so does a result
#' of [as_experiment()]. This page says how you can edit such a sheet, in R or
#' in a spreadsheet, and what to do if that information gets lost.
#'
#' @section Adding results:
#' You may sort the rows, move or add columns, and repeat runs. None of this
#' changes which columns are factors or blocks.
#'
#' * If the sheet names no responses, any numeric column that you add, such as
#'   `Yield`, is taken as one. A column that only numbers days, batches or the
#'   like is not.
#' * If the sheet has no layout, a new column named `Block` becomes its blocks.
#' * New runs at the middle of the numeric factors are centre runs.
#'
#' @section Changed settings:
#' If a quantitative factor was run at another setting than planned, such as 205
#' for 200, enter the real setting, and the analysis uses it. An unknown level
#' of a qualitative factor counts as a new level, and a message names it.
#'
#' A spreadsheet sometimes changes a setting throughout a column, such as 1.125
#' into 1125, or 1.5 into a date. The planned setting is then restored, with a
#' message.
#'
#' @section Keeping the factors, model and layout:
#' In R, this information survives `[`, [subset()], [transform()], [cbind()],
#' [rbind()] and [merge()]. The sheet must be the first data frame in the call,
#' as in `merge(sheet, results)`, and it must keep its factors and blocks.
#' [write_run_sheet()] says how the information is stored with a file.
#'
#' It is an error if the stored information is damaged. If it does not fit the
#' table, it is ignored with a warning. That happens if a column is missing, or
#' if more than a third of the runs are not those that were planned.
#'
#' @section If the information is lost:
#' Give the original plan as the argument `plan`, as in the example. Without it,
#' the package goes by the order of the columns. It expects the layout between
#' `Run` and `Std`, and then the factors, which are in standard order when the
#' rows are sorted by `Std`.
#'
#' The model cannot be recovered in this way. A row-column design has no
#' standard order, and columns that were moved may be misread. So check the
#' factors that [assess_design()] reports.
#'
#' @name filled_sheets
#' @family input and output
#' @concept data entry
#' @concept entering responses
#' @examples
#' factors <- list(Heat = c(200, 220), Tin = c("steel", "glass"))
#' plan <- find_design(factors, 8, model = ~ Heat * Tin)
#' sheet <- run_sheet(plan, seed = 1)
#' results <- data.frame(Run = 1:8, Rise = c(41, 53, 44, 62, 59, 48, 51, 46))
#'
#' # The sheet comes first, so it keeps its model.
#' formula(merge(sheet, results))
#'
#' # Here the model is lost, and the plan brings it back.
#' formula(as_experiment(merge(results, sheet), plan = plan))
NULL
