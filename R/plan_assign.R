#' Assign given runs or samples to blocks
#'
#' Arranges runs that you already have in blocks, in replicates, or in rows and
#' columns, so that the blocks disturb the comparison of treatments as little as
#' possible. Use it to block an existing design, to spread samples over plates
#' or batches, or to lay out the entries of a field trial. No run is added,
#' changed or dropped.
#'
#' The search maximizes the D-efficiency within blocks. Among equally efficient
#' arrangements, it confounds the blocks with interactions of the highest
#' possible order. For example, a \eqn{2^4} factorial in two blocks loses only
#' its four-factor interaction.
#'
#' If the runs do not divide evenly, the block sizes differ by one: 10 runs in
#' three blocks give sizes of 4, 3 and 3. Any blocks or whole plots that `x`
#' already has are dropped, and its centre runs are treated like other runs. The
#' limits on size are those of [find_design()].
#'
#' @section A table of samples or entries:
#' If you give no `model`, the function decides what to do with each column, and
#' a message tells you what it decided. `model` and `quantitative` overrule it.
#'
#' * A column of categories or settings, such as `Sex` or `Entry`, is a
#'   qualitative factor. Its levels are spread evenly over the blocks.
#' * A column of measurements, such as `Age`, is quantitative. The blocks get
#'   similar means.
#' * Sample names, row names and notes are not balanced. They are only carried
#'   along to the run sheet.
#' * Results are carried along too. A numeric column counts as a result if it
#'   has a name such as `Yield`, or if the factors are evenly crossed and the
#'   rows have no names.
#' * A column that follows from another, as `Family` follows from `Entry`, is
#'   carried along. It is balanced through that other column.
#'
#' Carried columns keep their rows and their types in `as.data.frame()`, in the
#' [run_sheet()] and in its files. They are not taken for responses later,
#' unless they were empty or a formula names them as responses. On the sheet,
#' `Std` is the row number in `x`. Rows that are alike, such as two controls of
#' the same age, are allotted to their blocks at random, according to `seed`.
#'
#' @section Missing values:
#' A missing value of a qualitative factor counts as a level of its own. A
#' missing value of a quantitative column, such as an unknown `Age`, counts as
#' the mean. The sheet still shows `NA`, and reports and fits treat it in the
#' same way. If two factors are missing in the same runs, they share one extra
#' level, so keep both in the model that you fit.
#'
#' Columns can overlap so much that the runs cannot estimate the whole model.
#' The part that they can estimate is then balanced.
#'
#' @inheritParams as_experiment
#' @param blocks The layout: a number of blocks, a named list of nested blocks
#'   such as `list(Rep = 2, Block = 4)`, or a data frame with a row for each
#'   run. See [design_layouts].
#' @param model Formula: the effects to protect from the blocks, such as
#'   `~ Group + Age`; see [model_formulas]. `NULL` uses the model of a plan or a
#'   run sheet, and otherwise the main effects.
#' @param effort Positive number: how long to search, as a multiple of the
#'   default.
#' @inheritParams find_design
#' @return A [design_plan] with three further elements.
#'
#'   * `rows` gives each run's row number in `x`.
#'   * `units` holds the carried columns.
#'   * `D_relative` is the D-efficiency relative to the same runs without
#'     blocks. It is 1 if the balance is perfect.
#' @family planning
#' @concept blocking
#' @concept batch effects
#' @concept plate layout
#' @concept covariate balance
#' @concept confounding with blocks
#' @examples
#' # A full factorial on two days.
#' cube <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1), D = c(-1, 1))
#' plan <- assign_blocks(cube, 2)
#' plan
#' cbind(cube[plan$rows, ], Day = plan$design$Block)
#'
#' # Samples on two plates, balanced for group and age.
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
