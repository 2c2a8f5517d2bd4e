#' Put given runs in the best blocks
#'
#' Keeps exactly the runs of a design, and arranges them in blocks, replicates,
#' or rows and columns. The arrangement has the greatest D within blocks that
#' the search finds. Among those, the blocks are confounded with interactions of
#' as high an order as can be.
#'
#' Any layout that `x` has already is dropped, whole plots included, and its
#' centre runs count as runs. If the runs do not divide, the blocks' sizes
#' differ by one. The limits are those of [find_design()].
#'
#' @section A table of samples or entries:
#' Without a `model`, a message says what the columns are taken for.
#'
#' | column | is |
#' | --- | --- |
#' | categories or settings, such as `Sex` or `Entry` | balanced by its levels |
#' | measured numbers, such as `Age` | balanced as a quantity, by its mean |
#' | names, row names, notes, and results: numbers with a name such as `Yield`, or beside evenly crossed factors in rows without names | carried along |
#' | one that follows from another, as `Family` from `Entry` | carried along |
#'
#' Carried columns stay with their rows, in their own types, in
#' `as.data.frame()`, the [run_sheet()] and its files. They are not taken for
#' responses, unless they were empty or a formula names them so. On the sheet,
#' `Std` is the row of `x`. Rows that are alike are allotted at random, by
#' `seed`.
#'
#' A missing value counts as a level of its own or, in a quantity, as the mean.
#' Factors that lack the same runs share that level, so fit them together.
#' The sheet still shows the gap, and reports and fits treat it in the same way.
#' Where columns overlap so that the runs cannot fit the whole model, the part
#' that they can fit is balanced.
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
#'   has each run's row in `x`, and `units` has the carried columns.
#'   `D_relative` is the D-efficiency relative to the same runs without blocks,
#'   which is 1 for a perfect balance.
#' @family planning
#' @examples
#' cube <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1), D = c(-1, 1))
#' plan <- assign_blocks(cube, 2)
#' plan
#' cbind(cube[plan$rows, ], Day = plan$design$Block)
#'
#' samples <- data.frame(
#'   Sample = paste0("s", 1:12), Group = rep(c("case", "control"), each = 6),
#'   Age = c(34, 51, 47, NA, 62, 29, 58, 41, 36, 66, 45, 53)
#' )
#' run_sheet(assign_blocks(samples, list(Plate = 2), effort = 0.1), seed = 1)
#' @export
assign_blocks <- function(x, blocks, model = NULL, quantitative = NULL,
                          effort = 1, time_limit = 60, seed = 1) {
  check_given()
  check_effort(effort)
  end <- deadline_after(check_seconds(time_limit))
  seed <- check_seed(seed)
  if (!is.null(model)) check_model(model)
  # The table's factors are not known yet, and are checked against it later.
  layout <- check_layout(blocks, NULL, quantitative = quantitative)
  layout$is_equal <- FALSE
  spare <- function(runs) {
    runs - 1 - count_taken_df(with_layout_columns(
      list(layout = layout), layout_columns(layout, runs)
    ))
  }
  coding <- read_given_runs(
    x, model, factor_quantities(quantitative, layout), spare,
    c(sheet_names, names(layout$frame %||% layout$counts))
  )
  design <- coding$design
  check_layout_names(layout, names(design))
  request <- model_request(
    given_request(design), coding$description$model,
    c(quantities(coding), layout$covariates), layout
  )
  request$seed <- seed
  runs <- check_runs(nrow(design), "nrow(x)", TRUE)
  plan <- find_model_design(
    request, runs, list(), plan_search(effort, seed, end), end
  )
  plan <- with_given_rows(plan, coding, seed)
  plan$region <- without_layout_rules(coding$description$region)
  report_plan(plan, list())
  plan
}

without_layout_rules <- function(region) {
  lapply(region, function(part) {
    if (!is.null(part$local)) {
      warn_aberration(c(
        "The plan's {.arg exclude} names its old layout, and is dropped with \\
         it.",
        i = "To keep that rule, give the new blocks to {.fn find_design}."
      ))
      part[c("local", "center")] <- NULL
    }
    part
  })
}

# Rows that are alike to the search are drawn at random, or the first samples of
# each kind would all be in the first block.
with_given_rows <- function(plan, coding, seed) {
  design <- coding$design
  drawn <- random_order(nrow(design), seed)
  shuffled <- lapply(design, `[`, drawn)
  places <- matching_rows(plan$design[names(design)], shuffled)
  plan$rows <- coded_rows(coding)[drawn[places]]
  units <- c(plan$units, lapply(coding$carried, `[`, plan$rows))
  plan$units <- if (length(units) > 0) new_frame(units)
  carried <- as.list(plan$carried)
  carried$missing <- c(carried$missing, coding$missing)
  # Holdout runs would leave gaps in Std.
  carried$is_by_row <- max(plan$rows) == nrow(design)
  plan$carried <- carried
  plan
}
