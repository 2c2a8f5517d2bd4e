#' Put given runs in the best blocks
#'
#' Keeps exactly the runs of a design, and arranges them in blocks, replicates,
#' or rows and columns. The arrangement has the greatest D within blocks that
#' the search finds. Among those, the blocks are confounded with interactions of
#' as high an order as can be.
#'
#' Any layout that `x` has already is dropped, whole plots included, and its
#' centre runs count as runs. The limits are those of [find_design()].
#'
#' @inheritParams as_experiment
#' @param blocks An integer, a named list of integers or a data frame, as in
#'   [find_design()].
#' @param model Formula of the factors, as in [find_design()]. `NULL` means that
#'   of a plan or a run sheet, or else the main effects.
#' @param effort Positive number: the work to spend, as a multiple of the
#'   default.
#' @inheritParams find_design
#' @return A `design_plan`, as from [find_design()]. Its further element `rows`
#'   has each run's row in `x`.
#' @family planning
#' @examples
#' cube <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1), D = c(-1, 1))
#' plan <- assign_blocks(cube, 2)
#' plan
#' cbind(cube[plan$rows, ], Day = plan$design$Block)
#' @export
assign_blocks <- function(x, blocks, model = NULL, quantitative = NULL,
                          effort = 1, time_limit = 60, seed = 1) {
  check_given()
  check_effort(effort)
  end <- deadline_after(check_seconds(time_limit))
  seed <- check_seed(seed)
  if (!is.null(model)) check_model(model)
  statement <- new_statement(model, quantitative = quantitative, center = TRUE)
  # Every run and every factor stays, whatever the model and the results are.
  described <- read_experiment(x, c(statement, is_model_only = TRUE), TRUE)
  described$description$responses <- character()
  coding <- judged_factors(described)
  design <- coding$design
  request <- model_request(
    given_request(design), coding$description$model, quantities(coding),
    check_layout(blocks, names(design))
  )
  runs <- check_runs(nrow(design), "nrow(x)", TRUE)
  plan <- find_model_design(
    request, runs, list(), plan_search(effort, seed, end), end
  )
  both <- row_ids(Map(c, design, plan$design[names(design)]))
  rows <- coded_rows(coding)
  plan$rows[order(both[-seq_len(runs)])] <- rows[order(both[seq_len(runs)])]
  plan$region <- coding$description$region %||% list()
  report_plan(plan, list())
  plan
}
