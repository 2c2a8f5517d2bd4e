# Plans with a qualitative factor whose levels are too many for the core's
# cells: the entries of a trial. Any other factors are planned first. The
# entries are then replicated evenly, and placed with those as covariates.

# By the `levels` of find_design(), before they are checked.
has_entries <- function(levels) {
  counts <- if (is.list(levels)) lengths(levels) else levels
  is.numeric(counts) && any(counts > cpp_limits()$levels, na.rm = TRUE)
}

entry_factor <- function(labels, quantitative) {
  setdiff(names(labels)[has_many_levels(labels)], quantitative)
}

modelled_entry <- function(labels, model) {
  intersect(entry_factor(labels, model$quantitative), rownames(model$powers))
}

# Returns the parameters of the entries alone, which count against no limit.
check_entries <- function(model, labels) {
  entry <- entry_factor(labels, model$quantitative)
  if (length(entry) > 1) {
    abort_aberration("too_large", c(
      "Only one factor can have over {cpp_limits()$levels} levels, but \\
       {.val {entry}} do.",
      i = "If one of them only names the runs, leave it out."
    ))
  }
  entry <- modelled_entry(labels, model)
  if (length(entry) == 0) {
    return(0)
  }
  is_own <- model$powers[entry, ] > 0
  if (any(colSums(model$powers > 0)[is_own] > 1) || !has_intercept(model)) {
    abort_entries(entry, "can only be a main effect, beside an intercept", c(
      i = "Give a {.arg model} such as {.code ~ .}. The fit can still have \\
           the interactions that the runs allow."
    ))
  }
  length(labels[[entry]]) - 1
}

abort_entries <- function(entry, rule, hint = NULL) {
  abort_aberration("too_large", c(
    paste0(
      "{.val {entry}} has over {cpp_limits()$levels} levels, so it ", rule, "."
    ),
    hint
  ))
}

check_entries_run <- function(column, name) {
  unused <- setdiff(levels(column), used_levels(column))
  if (length(unused) > 0) {
    abort_argument(c(
      "No run is left for {some_of(unused)} of {.val {name}}.",
      i = "Add runs, or drop those levels."
    ))
  }
}

# Those of find_design() that ask for arrays.
check_entry_arguments <- function(labels, resolution, start) {
  for (name in names(labels)[has_many_levels(labels)]) {
    if (!is.null(resolution)) abort_entries(name, "takes no {.arg resolution}")
    if (!is.null(start)) abort_entries(name, "takes no {.arg start}")
  }
}

check_entry_request <- function(request, entry) {
  position <- match(entry, names(request$labels))
  if (request$criterion != "D") {
    abort_entries(entry, "is planned by D alone", c(
      i = "{.fn design_efficiency} gives the A-efficiency of the plan."
    ))
  }
  if (entry %in% unlist(request$layout$hard)) {
    abort_entries(entry, "cannot be in {.arg hard}", c(
      i = "Plan it alone, with a run for each whole plot, and split those."
    ))
  }
  if (position %in% unlist(lapply(request$exclusions, `[[`, "factors"))) {
    abort_entries(entry, "cannot be in {.arg exclude}")
  }
  if (!entry %in% rownames(request$model$powers)) {
    abort_entries(entry, "must be in the {.arg model}")
  }
}

search_entries <- function(request, runs, search) {
  entry <- entry_factor(request$labels, request$model$quantitative)
  check_entry_request(request, entry)
  is_entry <- names(request$labels) == entry
  others <- if (!all(is_entry)) search_others(request, entry, runs, search)
  own <- only_factors(request, is_entry)
  own$covariates <- c(request$covariates, others$columns)
  levels <- length(own$labels[[1]])
  cells <- cbind(evenly_continued(own$kept$cells[, 1], levels, runs))
  found <- search_given_points(own, cells, search)
  cells <- matrix(0L, runs, length(is_entry))
  cells[, is_entry] <- found$cells
  if (!is.null(others)) cells[, !is_entry] <- others$cells
  found$cells <- cells
  found$timed_out <- found$timed_out || isTRUE(others$timed_out)
  if (length(others$columns) > 0) with_other_d(found, others, levels) else found
}

# The request for some of its factors, which no exclusion joins to the others.
only_factors <- function(request, is_chosen) {
  request$model <-
    without_factors(request$model, names(request$labels)[!is_chosen])
  request$labels <- request$labels[is_chosen]
  request$model$quantitative <-
    intersect(request$model$quantitative, names(request$labels))
  request$kept$cells <- request$kept$cells[, is_chosen, drop = FALSE]
  request$max_order <- min(request$max_order, sum(is_chosen))
  request$exclusions <- lapply(
    Filter(function(own) all(is_chosen[own$factors]), request$exclusions),
    function(own) {
      own$factors <- cumsum(is_chosen)[own$factors]
      own
    }
  )
  request
}

# The core's result, with the model's `columns` and the number of `parameters`
# in its D.
search_others <- function(request, entry, runs, search) {
  own <- only_factors(request, names(request$labels) != entry)
  model <- own$model
  if (ncol(model$powers) == 0) own$model <- plan_model(~., own$labels, NULL)
  found <- search(own, runs, ties = TRUE)
  columns <- point_columns(cell_variables(found$cells, own), model)
  found$columns <- lapply(asplit(columns, 2), as.vector)
  counts_mean <- length(request$covariates) == 0 &&
    (length(request$blocks_of_runs) == 0 || length(request$layout$hard) > 0)
  found$parameters <- length(found$columns) + counts_mean
  found
}

# A determinant is that of the others, times that of the entries given those.
with_other_d <- function(found, others, entries) {
  shares <- prop.table(c(entries - 1, others$parameters))
  both <- function(name) prod(c(found[[name]], others[[name]])^shares)
  found[c("D", "value")] <- both("D")
  found[c("D_bound", "value_bound")] <- both("D_bound")
  found[c("D_proved", "value_proved")] <- found$D_proved && others$D_proved
  found$singular <- found$singular || others$singular
  found
}

# These levels from 0, and then the rarest in turn.
evenly_continued <- function(cells, levels, runs) {
  counts <- tabulate(cells + 1L, levels)
  heights <- outer(counts, seq_len(ceiling(runs / levels) + max(counts)), `+`)
  added <- row(heights)[order(heights, row(heights))] - 1L
  c(cells, added[seq_len(runs - length(cells))])
}
