#' The run sheet of a design
#'
#' Puts the runs in random order, ready to print or for [write_run_sheet()].
#' Blocks follow one another, and are shuffled within. The runs that
#' [find_design()] was told to keep come first in their block, in their own
#' order, if `x` is the plan itself. Copy their results into the sheet: a run
#' without a response counts as not done.
#'
#' Blocks also trade their runs, each as a whole, with those of the same size
#' and place: whole plots with whole plots, rows with rows, columns with
#' columns, and blocks within their replicate. The layout's own labels stay in
#' order. A block with a kept run stays where it is, as does one that has no
#' like. If `exclude` names the layout, only units that it treats alike trade.
#' Where a design that is no plan has one column of blocks, those keep
#' their runs, in the column `Block`. A saved plan and a seed give the same
#' sheet in every version of the package.
#'
#' Units that are named in `blocks` stay in their blocks and in their order, and
#' get their treatments by this randomisation. So follow the sheet, not the
#' plan's own pairs. The rows of [assign_blocks()] and [select_runs()] take
#' their names and other columns with them.
#'
#' With covariates, each unit keeps the treatment that was planned for it, since
#' any trade would spoil the balance. The sheet then randomises only the order
#' of work: that within blocks, and that of whole plots. Chance enters the
#' allotment through the `seed` of [find_design()], which starts the search and
#' decides among like units. Draw that seed at random, and keep the covariates
#' in the analysis, as [fit_experiment()] does. Such a sheet takes no centre
#' runs.
#'
#' The sheet carries the plan's factors, model and layout; [as_experiment()]
#' says through which edits. Add responses as further columns. Then
#' [fit_experiment()] analyses the sheet, and [as_doe_design()] hands it to
#' DoE.base. In a model of your own, a factor with numeric settings needs
#' `factor()` to count as qualitative.
#'
#' @inheritParams as_experiment
#' @param seed Integer: gives one order on every machine, and leaves R's random
#'   numbers alone. `NULL` draws from them.
#' @param center Integer: the number of centre runs to add to each innermost
#'   block. One goes in its middle; more go first, last and evenly between. They
#'   have the quantitative factors midway between their ends or, if there are
#'   none, all factors whose settings are numbers. Hard factors keep the setting
#'   of their whole plot, and the others take their settings in turn. In a
#'   follow-up, the ends are those of the new runs. Centre runs obey the plan's
#'   `exclude`: a forbidden setting loses its turn, and a forbidden middle is an
#'   error. [design_power()] describes the test for curvature.
#' @return A data frame of class `design_experiment`, as from [as_experiment()].
#'   `Run` is the order to follow, and `Std` the run's row in `x` or, for a
#'   plan of [assign_blocks()], in the table that it was given. A lone `Block`
#'   follows `Std`, and other layouts stand between `Run` and `Std`. Then come
#'   the factors, and any columns of the units.
#'   With centre runs, `CenterPt` is 0 for those and else 1,
#'   as in Minitab, and their `Std` counts on from the last row. Kept runs at
#'   the centre are marked too, unless the model has squares. Settings that
#'   are numbers are numeric; the others are R factors.
#' @family planning
#' @examples
#' plan <- find_design(list(Heat = c(200, 220), Tin = c("steel", "glass")), 8)
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Rise <- c(4.1, 5.3, 4.4, 6.2, 5.9, 4.8, 5.1, 4.6)
#' sheet
#' fit_experiment(sheet)
#'
#' run_sheet(plan, seed = 1, center = 2)
#' @export
run_sheet <- function(x, seed = NULL, center = 0) {
  check_given()
  if (!is.null(seed)) seed <- check_seed(seed)
  center <- check_count(center, "center", min = 0)
  plan <- if (inherits(x, "design_plan")) upgrade_stored(x)
  experiment <- read_experiment(
    x, read_options(center = TRUE), TRUE,
    blocks = c("Block", "Blocks")
  )
  experiment <- explain_coding(code_runs(experiment), uses_blocks = TRUE)
  check_center_units(center, experiment$description)
  design <- experiment$design
  order <- work_order(experiment, plan, seed)
  rows <- order$rows
  has_center <- !is.null(experiment$known) && any(experiment$center)
  own_names <- c("Run", "Std", names(order$blocks), if (center > 0) "CenterPt")
  taken <- intersect(own_names, names(design))
  if (length(taken) > 0) {
    abort_design(c(
      "A factor is named {.val {taken[[1]]}}, as a column of the sheet is.",
      i = "Rename the factor."
    ))
  }
  std <- standard_numbers(plan, nrow(design))
  # Blocks with names of their own are known by their place.
  numbers <- c(list(Std = std[rows]), order$blocks)
  if (!identical(names(order$blocks), "Block")) {
    numbers <- c(order$blocks, list(Std = std[rows]))
  }
  if (has_center) numbers$CenterPt <- 1L - experiment$center[rows]
  settings <- lapply(design, function(column) sheet_settings(column[rows]))
  sheet <- new_frame(c(list(Run = seq_along(rows)), numbers, settings))
  description <- sheet_description(experiment, order, has_center, std)
  sheet <- with_kept_center(sheet, description, plan)
  if (center > 0) sheet <- with_center_runs(sheet, center, description, plan)
  sheet <- with_sheet_units(sheet, experiment, match(sheet$Std, std))
  new_experiment(sheet, description)
}

# The sheet has no responses yet. Centre runs that it marks add no settings.
sheet_description <- function(experiment, order, has_center, std) {
  known <- experiment$description
  design <- experiment$design
  layout <- order$layout
  layout$blocks <- lapply(order$blocks, levels)
  new_description(
    if (has_center) known$factors else lapply(design, levels), known$basis,
    (experiment$known %||% experiment$made)$quantitative, known$model, layout,
    planned = if (!has_center) planned_runs(design, std), region = known$region,
    candidates = known$candidates, carried = known$carried
  )
}

# The `rows` of the design in the order of work, their `blocks`, and the
# `layout` that those make. The blocks of a lone column that was only found keep
# their runs, as do those of a plan before format 4 that has no layout.
work_order <- function(experiment, plan, seed) {
  classes <- run_classes(experiment)
  layout <- experiment$description$layout
  names <- setdiff(
    c(names(layout$blocks), unlist(layout$strata)), names(experiment$design)
  )
  units <- unit_factors(experiment, match(names, names(experiment$columns)))
  is_own <- !is.null(experiment$known) &&
    (experiment$description$basis == "plan" || !identical(names, "Block"))
  is_shuffled <- if (!is.null(plan)) {
    !is.null(plan$layout) || plan$format >= 4
  } else {
    is_own || layout$basis == "stated" ||
      !all(names %in% names(layout$blocks)) ||
      max(length(units), length(layout$strata)) > 1
  }
  kept <- plan$kept %||% 0
  if (length(layout$covariates) > 0) {
    return(tied_order(units, layout, nrow(experiment$design), kept, seed))
  }
  if (is_shuffled && length(units) > 0) {
    is_plain <- setequal(names(experiment$groups), names)
    strata <- if (is_plain) units else lapply(experiment$groups, factor)
    order <- layout_order(units, strata, layout$hard, kept, seed, classes)
    return(c(order, list(layout = layout)))
  }
  block <- joint_block(units)
  runs <- nrow(experiment$design)
  draws <- random_order(runs, seed)
  draws[seq_len(kept)] <- seq_len(kept) - runs
  rows <- drawn_places(block %||% integer(runs), draws, classes)
  blocks <- if (!is.null(block)) list(Block = block[rows]) else list()
  layout$strata <- as.list(names(blocks))
  list(rows = rows, blocks = blocks, layout = layout)
}

random_order <- function(count, seed) {
  if (is.null(seed)) sample.int(count) else cpp_random_order(count, seed)
}
