# What a plan holds of its experiment.

# The names of the columns that a plan's design ends in.
plan_blocks <- function(plan) {
  plan$layout$blocks %||% if (!is.null(plan$block_words)) "Block"
}

plan_factors <- function(plan) {
  design <- plan$design
  is_added <- vapply(design, is.numeric, NA)
  design[!names(design) %in% plan_blocks(plan) & !is_added]
}

count_blocks <- function(plan) {
  if (is.null(plan$block_words)) 1L else nlevels(plan$design$Block)
}

# The D-efficiency of the main effects, given the blocks. Equal blocks are
# orthogonal to the mean, so with it they add a factor of 1 to the determinant.
plan_efficiency <- function(plan) {
  design <- pack_design(plan$design)
  cells <- packed_codes(design)
  if (!plan$estimable || is_orthogonal(cells, design$levels)) {
    return(as.double(plan$estimable))
  }
  all <- count_parameters(design$levels)
  absorbed <- if (count_blocks(plan) > 1) count_blocks(plan) else 0
  exp(cpp_log_efficiency(cells, design$levels) * all / (all - absorbed))
}

# The columns of the design and then those of the units, with their gaps.
plan_columns <- function(plan) {
  units <- as.list(plan[["units"]])
  columns <- c(plan$design, units[!names(units) %in% names(plan$design)])
  with_gaps(columns, plan_gaps(plan))
}

# A factor with gaps is among the units too, as it was given.
plan_gaps <- function(plan) {
  missing <- plan$carried$missing
  Map(function(name, label) {
    own <- plan[["units"]][[name]]
    if (is.null(own)) which(plan$design[[name]] == label) else gap_rows(own)
  }, names(missing), missing)
}

# Each run's `Std`. For given runs, that is their row in the user's table.
standard_numbers <- function(plan, runs = nrow(plan$design)) {
  if (isTRUE(plan$carried$is_by_row)) plan$rows else seq_len(runs)
}

#' @export
design_source.design_plan <- function(x) { # nolint: object_name_linter.
  source <- design_source(new_frame(plan_columns(x), "coded_design"))
  source$roles[!names(source$columns) %in% names(x$design)] <- "other"
  source$description <- plan_description(x)
  source
}

plan_description <- function(plan) {
  plan <- upgrade_stored(plan)
  blocks <- as.list(plan$design[plan_blocks(plan)])
  factors <- plan_factors(plan)
  units <- as.list(plan[["units"]])
  carried <- new_carried(
    lapply(units[!names(units) %in% names(plan$design)], column_type),
    plan$carried$placed, plan$carried$missing
  )
  new_description(
    lapply(factors, levels), "plan", plan$quantitative, plan$model,
    new_layout(
      lapply(blocks, levels), as.list(names(outer_first(blocks))),
      if (is.null(plan$layout)) "found" else "planned",
      as.list(plan$layout$hard), plan$variance_ratio, plan$layout$covariates
    ),
    planned = planned_runs(factors, standard_numbers(plan)),
    ignored = setdiff(
      as.character(settled_carried(carried)), plan$layout$covariates
    ),
    region = plan[["region"]], candidates = plan[["candidates"]],
    carried = carried
  )
}

# The quantitative factors that a plan or a sheet names, without reading it.
carried_quantities <- function(x) {
  own <- if (inherits(x, "design_plan")) x else attr(x, "experiment", TRUE)
  if (is.list(own)) own[["quantitative"]]
}

planned_experiment <- function(plan) {
  suppressMessages(judged_experiment(read_experiment(plan, new_statement())))
}
