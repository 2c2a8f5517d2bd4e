#' Randomized run sheet
#'
#' Randomizes a design, and lists its runs in the order in which to make them.
#' Use it once you have chosen a design. Print the sheet, or save it for a
#' spreadsheet with [write_run_sheet()].
#'
#' The sheet remembers the factors, the model and the layout; [filled_sheets]
#' says which edits it survives. Add each response as a new column.
#' [fit_experiment()] then analyses the sheet, and [as_doe_design()] converts it
#' for DoE.base. If you fit a model yourself, put `factor()` around any
#' qualitative factor whose levels are numbers.
#'
#' @section Randomization:
#' The blocks follow one another on the sheet, and the runs are shuffled within
#' each block. The sets of treatments are also allotted to the blocks at random.
#' For example, the treatments that the plan has in block 1 may go to block 3,
#' while the blocks' names stay in order. A saved plan and a `seed` give the
#' same sheet in every version of the package.
#'
#' Only blocks of the same size and kind exchange their treatments: whole plots
#' with whole plots, rows with rows, columns with columns, and blocks within
#' their own replicate. There are three exceptions.
#'
#' * A block stays as it is if no other block is like it, or if it holds a run
#'   that was already made.
#' * If `exclude` names a column of the layout, as in `~ Day == 1 & Heat > 220`,
#'   only units with the same restrictions exchange treatments.
#' * If `x` is not a plan of this package and has one column of blocks, each
#'   block keeps its runs. That column is named `Block` on the sheet.
#'
#' @section Runs that were already made:
#' If `x` is a plan from `find_design(keep = )`, the earlier runs come first in
#' their block, in their own order. Copy their results into the sheet, because a
#' run without a response counts as not yet made. Runs that failed are not among
#' them, so leave out their missing values as you copy.
#'
#' @section Named units and covariates:
#' The `blocks` of [find_design()] can name the experimental units, such as
#' animals. The units then stay in their blocks and in their order, and the
#' randomization gives them their treatments. So follow the sheet, and not the
#' pairs of units and treatments in the plan. In a plan of [assign_blocks()] or
#' [select_runs()], each row takes its name and its other columns with it.
#'
#' If the units have covariates, such as weights, each unit keeps the treatment
#' that was planned for it, since any exchange would spoil the balance. The
#' sheet then randomizes only the order of work: the order within blocks, and
#' the order of whole plots. The random element of the allocation is the `seed`
#' of [find_design()], which starts the search and decides among units that are
#' alike. Draw that seed at random, and keep the covariates in the analysis, as
#' [fit_experiment()] does. Such a sheet cannot have centre runs.
#'
#' @section Centre runs:
#' `center = 3` adds three centre runs to each block, or to each innermost block
#' if blocks are nested. A single centre run goes in the middle of its block.
#' Several go first, last and evenly in between. [design_power()] describes the
#' test for curvature that they allow.
#'
#' A centre run has each quantitative factor midway between its ends. If no
#' factor is quantitative, this applies to all factors whose settings are
#' numbers. In a follow-up experiment, the ends are those of the new runs. A
#' hard-to-change factor keeps the setting of its whole plot. The other factors
#' take their levels in turn: in the example, one centre run uses the steel tin
#' and the other the glass tin.
#'
#' Centre runs obey the plan's `exclude`. A level that is forbidden at the
#' centre is skipped, and it is an error if the centre itself is forbidden.
#'
#' @inheritParams as_experiment
#' @param seed Integer: a seed that gives the same order on every machine, and
#'   leaves R's random numbers untouched. `NULL` uses R's random numbers.
#' @param center Integer: the number of centre runs to add to each block.
#' @return A data frame of class `design_experiment`, as from [as_experiment()],
#'   with these columns.
#'
#'   * `Run` is the order in which to make the runs.
#'   * `Std` is the run's row number in `x`. For a plan of [assign_blocks()], it
#'     is the row number in the original table. Centre runs get the numbers
#'     after the last row.
#'   * The columns of the layout stand between `Run` and `Std`, except that a
#'     single column `Block` follows `Std`.
#'   * `CenterPt`, if there are centre runs, is 0 for those and 1 for the
#'     others, as in Minitab. Earlier runs at the centre are marked too, unless
#'     the model has quadratic terms.
#'   * The factors come next. They are numeric if their settings are numbers,
#'     and R factors otherwise. Any columns of the units come last.
#' @family planning
#' @concept randomization
#' @concept randomisation
#' @concept run order
#' @concept center points
#' @concept centre points
#' @concept field book
#' @examples
#' plan <- find_design(list(Heat = c(200, 220), Tin = c("steel", "glass")), 8)
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Rise <- c(4.1, 5.3, 4.4, 6.2, 5.9, 4.8, 5.1, 4.6)
#' sheet
#' fit_experiment(sheet)
#'
#' # Two centre runs, at a heat of 210.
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
