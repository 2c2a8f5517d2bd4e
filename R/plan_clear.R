# `resolution = 4` with a model: main effects that are clear of all second-order
# terms, and of the blocks.

# The effort of a search that only asks whether a size allows that.
trial_effort <- 0.01

with_clear_demand <- function(request, resolution) {
  if (is.null(resolution)) {
    return(request)
  }
  if (resolution != 4) {
    abort_argument(c(
      "With a model or a layout, {.arg resolution} can only be 4, not \\
       {resolution}.",
      i = "That keeps the main effects clear of interactions and squares. To \\
           estimate those too, put them in {.arg model}."
    ))
  }
  if (length(request$layout$hard) > 0) {
    abort_argument("{.arg resolution} cannot be combined with {.arg hard}.")
  }
  if (!is.null(local_units(request))) {
    abort_argument(
      "{.arg resolution} cannot be combined with an {.arg exclude} that names \\
       a column of {.arg blocks}."
    )
  }
  if (!has_intercept(request$model)) {
    abort_argument("{.arg resolution} needs a {.arg model} with an intercept.")
  }
  request$clear <- TRUE
  request
}

is_clear_result <- function(request, found) {
  found$clear && !found$singular && !isTRUE(request$is_short)
}

# A design of that size that meets the demand, or NULL.
clear_trial <- function(request, runs, search) {
  request$clear <- TRUE
  request <- tryCatch(
    suppressMessages(sized_request(request, runs)),
    aberration_error = function(error) NULL
  )
  if (is.null(request) || isTRUE(request$is_short)) {
    return(NULL)
  }
  found <- search(request, runs, trial_effort)
  if (is_clear_result(request, found)) found
}

# Each main effect needs a dimension for itself and, as a rule, one for its
# interactions. Qualitative factors must also divide the runs.
clear_sizes <- function(request) {
  if (!is.null(request$layout$frame)) {
    return(length(request$layout$frame[[1]]))
  }
  is_slope <- names(request$labels) %in% request$model$quantitative
  levels <- lengths(request$labels)
  blocks <- count_finest_blocks(request$layout)
  runs <- seq_len(cpp_limits()$planned_runs)
  runs <- runs[runs >= max(
    2 * sum(ifelse(is_slope, 1, levels - 1)), nrow(request$kept$cells) + 1,
    request$model$parameters + blocks - 1
  )]
  if (request$layout$is_equal) runs <- runs[runs %% blocks == 0]
  if (any(!is_slope & levels == 2)) runs <- runs[runs %% 2 == 0]
  many <- levels[!is_slope & levels > 2]
  if (length(many) == 0) {
    return(runs)
  }
  runs[allows_strength(many, runs, min(3, length(many)))]
}

# The design for the first of the `sizes` at which one is found, or NULL. After
# the first few it leaps ahead, and comes back for those that it skipped.
first_clear_trial <- function(request, sizes, search) {
  failed <- 0
  while (failed < min(length(sizes), 200)) {
    # Two in a row, since an even size may be needed.
    for (index in unique(pmin(failed + failed %/% 3 + 1:2, length(sizes)))) {
      found <- clear_trial(request, sizes[[index]], search)
      if (!is.null(found)) {
        skipped <- sizes[seq_len(index - failed - 1) + failed]
        return(first_clear_trial(request, skipped, search) %||% found)
      }
    }
    failed <- index
  }
}

# As plan_size(). The `start` is the trial's design, so that a size which an
# error has named is met at any effort.
clear_size <- function(request, runs, search, end) {
  if (!is.null(runs)) {
    return(list(runs = runs, start = clear_trial(request, runs, search)))
  }
  start <- first_clear_trial(request, clear_sizes(request), search)
  if (is.null(start)) abort_unclear(request, NULL, search, end)
  list(
    runs = nrow(start$cells), start = start,
    why = "the fewest for which clear main effects were found"
  )
}

# `runs` is NULL if no size was given.
abort_unclear <- function(request, runs, search, end) {
  other <- if (!is.null(runs)) {
    sizes <- clear_sizes(request)
    nrow(first_clear_trial(request, sizes[sizes > runs], search)$cells)
  }
  timed_out <- seconds_until(end) <= 0
  curved <- model_degrees(request$model, names(request$labels)) > 1
  lopsided <- names(Filter(function(labels) {
    settings <- round(scaled_numbers(as.numeric(labels)), 9)
    sum(settings %in% -settings) < 3
  }, request$labels[curved]))
  abort_aberration(
    not_found_kinds(timed_out),
    c(
      paste0(
        "No design with resolution IV was found for the model",
        if (!is.null(runs)) " in {big(runs)} runs", "."
      ),
      i = if (!is.null(other)) {
        "{.code runs = {other}} meets the demand."
      } else {
        "The search pairs each run with its mirror image, in the same block. \\
         Both must be allowed."
      },
      x = if (length(lopsided) > 0) {
        "The square of {some_of(lopsided)} needs a setting in the middle."
      },
      i = if (timed_out) describe_further_search(TRUE)
    ),
    runs = other
  )
}

# For a screening plan whose main effects are not clear, a design of its size
# whose are; or NULL.
clear_rival <- function(request, found, search) {
  powers <- request$model$powers
  is_screening <- length(request$model$quantitative) > 0 &&
    has_intercept(request$model) &&
    sum(colSums(powers > 0) == 2) < choose(length(request$labels), 2) &&
    length(c(request$layout$hard, request$given, local_units(request))) == 0
  runs <- nrow(found$cells)
  if (is_screening && !found$clear && !found$timed_out &&
    runs %in% clear_sizes(request)) {
    clear_trial(request, runs, search)
  }
}

is_as_good <- function(rival, found, criterion) {
  sign <- if (cpp_criteria()[[criterion]]$is_variance) -1 else 1
  isTRUE(sign * log(rival$value / found$value) > -1e-9)
}

describe_clear_value <- function(plan) {
  if (is.null(plan[["clear_value"]])) {
    return(NULL)
  }
  values <- c(plan$clear_value, plan$value)
  shown <- if (cpp_criteria()[[plan$criterion]]$is_variance) {
    format_figures(values)
  } else {
    format_efficiency(values)
  }
  paste0(
    "In these ", nrow(plan$design), " runs, `resolution = 4` keeps the main ",
    "effects clear of all interactions of two factors and all squares. A ",
    "short search for that reached ", plan$criterion, " = ", shown[[1]],
    ", against ", shown[[2]], " here."
  )
}
