# Plans for a model or a layout. Their request is that of plan_request(), with a
# parsed `model` and a `layout`.

model_request <- function(request, model, quantitative, layout,
                          criterion = "D") {
  request <- with_allowed_ranges(request)
  request$criterion <- criterion
  quantitative <- factor_quantities(quantitative, layout)
  request$model <- plan_model(
    model, request$labels, quantitative, layout, request$ranges
  )
  check_added_settings(request$kept, request$model$quantitative)
  request$layout <- layout
  with_spare_ends(request)
}

# As parse_model(), with the `formula` and the number of `parameters`.
plan_model <- function(model, labels, quantitative, layout = NULL,
                       ranges = character()) {
  model <- model %||% ~.
  check_model(model)
  check_bare_powers(model)
  check_quantitative(quantitative, names(labels))
  names <- setdiff(all.vars(right_side(model)), ".")
  blocks <- intersect(names, names(layout$frame %||% layout$counts))
  if (length(blocks) > 0) {
    abort_argument(c(
      "{.arg model} has {.val {blocks}}, which {?is/are} in {.arg blocks}.",
      i = "Blocks and covariates are always allowed for. Leave them out of \\
           {.arg model}."
    ))
  }
  column_positions(names, names(labels), "model")
  quantitative <- quantitative_factors(model, labels, quantitative, ranges)
  parsed <- parse_model(model, names(labels), labels, quantitative)
  check_squares(model, labels[quantitative], ranges)
  parsed$parameters <- count_model_parameters(parsed, lengths(labels))
  check_parameters(parsed$parameters - check_entries(parsed, labels))
  degrees <- model_degrees(parsed, names(labels))
  for (name in names(labels)[degrees >= lengths(labels)]) {
    abort_argument(c(
      "The power {degrees[[name]]} of {.val {name}} needs at least \\
       {degrees[[name]] + 1} settings, but it has {length(labels[[name]])}.",
      i = "Add settings in {.arg levels}, or lower the power in {.arg model}."
    ))
  }
  # A saved plan should not hold on to the caller's objects.
  parsed$formula <- one_sided(right_side(model))
  parsed
}

# quad() and I(.^2) pass over a factor with two settings.
check_squares <- function(model, labels, ranges) {
  flat <- names(labels)[lengths(labels) == 2]
  flat <- intersect(flat, squared_variables(right_side(model), flat))
  if (any(flat %in% ranges)) {
    abort_argument(c(
      "The square of {.val {intersect(flat, ranges)[[1]]}} needs at least 3 \\
       settings, but its region has only 2.",
      i = "Give {.fn continuous} a smaller {.arg step}, or ease any \\
           {.arg exclude}."
    ))
  }
  if (length(flat) > 0) {
    warn_aberration(c(
      "The model has no square of {some_of(flat)}, since two settings cannot \\
       show a curve.",
      i = "For a range, write {.code {flat[[1]]} = \\
           continuous({toString(numeric_range(labels[[flat[[1]]]]))})}."
    ))
  }
}

# R reads x^2 as x, which no one who writes it means.
check_bare_powers <- function(model) {
  for (part in summands(right_side(model))) {
    if (rlang::is_call(part, "^") && is.symbol(part[[2]]) &&
      part[[2]] != quote(.)) {
      abort_argument(c(
        "In {.arg model}, {.code {deparse1(part)}} is not a power.",
        i = "Write {.code I({deparse1(part)})}."
      ))
    }
  }
}

check_parameters <- function(count) {
  limit <- cpp_limits()$planned_parameters
  if (count > limit) {
    abort_aberration("too_large", c(
      "The model has {big(count)} parameters; the limit for a plan is \\
       {limit}.",
      i = "Give a {.arg model} with fewer terms."
    ))
  }
}

# Each factor's highest exponent: 0 if it is qualitative or left out.
model_degrees <- function(model, names) {
  degrees <- stats::setNames(numeric(length(names)), names)
  for (name in intersect(model$quantitative, rownames(model$powers))) {
    degrees[[name]] <- max(model$powers[name, ])
  }
  degrees
}

# As plan_size().
model_plan_size <- function(request, runs, arrays, search, end) {
  if (is.null(runs) && length(request$layout$frame) > 0) {
    runs <- length(request$layout$frame[[1]])
  }
  if (is.null(runs) && length(arrays) > 0) {
    return(choose_runs(request, arrays, search))
  }
  if (isTRUE(request$clear)) {
    return(clear_size(request, runs, search, end))
  }
  if (is.null(runs)) choose_model_runs(request) else list(runs = runs)
}

find_model_design <- function(request, runs, arrays, search, end) {
  size <- model_plan_size(request, runs, arrays, search, end)
  runs <- check_runs(size$runs, is_by_d = request$criterion == "D")
  wanted <- request
  request <- sized_request(request, runs)
  found <- if (!is.null(request$given)) search_overlapping(request, search)
  if (!is.null(found) || any(has_many_levels(request$labels))) {
    found <- found %||% search_many_levels(request, runs, search)
    return(new_model_plan(found, request, size$why, found$timed_out))
  }
  check_mixture(request, runs, search)
  starts <- start_designs(arrays, request, runs, seconds_until(end) / 2)
  starts <- c(starts, Filter(length, list(size$start)))
  found <- search(request, runs, starts = starts, ties = TRUE)
  if (found$singular) check_region_points(request)
  if (isTRUE(request$clear) && !is_clear_result(request, found)) {
    abort_unclear(wanted, runs, search, end)
  }
  clear <- clear_rival(wanted, found, search)
  steps <- c(starts, list(found, clear))
  timed_out <- any(unlist(lapply(steps, `[[`, "timed_out")))
  if (is_as_good(clear, found, request$criterion)) {
    found <- search(request, runs, trial_effort, list(found, clear), TRUE)
  }
  plan <- new_model_plan(found, request, size$why, timed_out)
  if (!is.null(clear) && !found$clear) plan$clear_value <- snapped(clear$value)
  plan
}

search_many_levels <- function(request, runs, search) {
  if (!is.null(request$given)) {
    return(search_given_points(request, request$given, search))
  }
  many <- names(request$labels)[has_many_levels(request$labels)]
  for (name in intersect(many, request$model$quantitative)) {
    abort_entries(name, "cannot be quantitative", c(
      i = "Give it a range with {.fn continuous}, or list the possible runs \\
           for {.fn select_runs}."
    ))
  }
  search_entries(request, runs, search)
}

# With the `blocks_of_runs` of that size, which is checked.
sized_request <- function(request, runs) {
  check_plan_size(request, runs)
  columns <- layout_columns(request$layout, runs)
  if (length(columns) > 0 && nrow(request$kept$cells) > 0) {
    columns <- with_kept_first(columns, request$kept, request$layout)
  }
  request <- with_layout_columns(request, columns)
  request <- within_size(request, runs)
  check_model_size(request, runs)
  with_unit_starts(request)
}

# The df that fixed blocks and covariates take.
count_taken_df <- function(request) {
  blocks <- lapply(request$blocks_of_runs, as.integer)
  length(request$covariates) +
    if (length(request$layout$hard) > 0) 0 else count_block_df(blocks) - 1
}

# Runs that suffice for the terms as written, but not for the lower ones that
# come with them, get a plan for the former. It `is_short` of the model.
within_size <- function(request, runs) {
  written <- with_effects(request$model, !request$model$added)
  written$parameters <- count_model_parameters(written, lengths(request$labels))
  room <- runs - count_taken_df(request)
  if (request$model$parameters > room && written$parameters <= room) {
    request[c("model", "is_short")] <- list(written, TRUE)
  }
  request
}

check_model_size <- function(request, runs) {
  parameters <- request$model$parameters
  taken <- count_taken_df(request)
  if (parameters + taken > runs) {
    takers <- paste(collapse = " and ", c(
      if (taken > length(request$covariates)) "blocks",
      if (length(request$covariates) > 0) "covariates"
    ))
    multiple <- 1
    if (isTRUE(request$layout$is_equal)) {
      multiple <- count_finest_blocks(request$layout)
    }
    needed <- multiple * ceiling((parameters + taken) / multiple)
    abort_argument(c(
      paste0(
        "The model has {parameters} parameters",
        if (taken > 0) paste(", and the", takers, "take", taken, "more"),
        ", so it needs at least ", needed, " runs",
        if (needed > parameters + taken) " in equal blocks", ", not {runs}."
      ),
      i = paste0(
        "Add runs, or give a {.arg model} with fewer terms",
        if (taken > 0) ", or have fewer {.arg blocks}", "."
      )
    ))
  }
  if (length(request$layout$hard) > 0) {
    check_whole_plots(request, request$blocks_of_runs)
  }
}

# What core_request() adds for a model.
core_model <- function(request) {
  labels <- request$labels
  list(
    model = list(
      settings = scaled_settings(
        labels, request$model$quantitative, request$model$intercept
      ),
      powers = powers_by_factor(request$model$powers, names(labels)),
      intercept = request$model$intercept
    ),
    points = request$points,
    criterion = request$criterion, clear = isTRUE(request$clear),
    given = request$given %||% matrix(0L, 0, 0)
  )
}
