# Requests whose runs are points of a list. The core's cells are bytes, so that
# is how it takes candidates, measured numbers and a factor of many entries.

# The `points` of a request. `variables` has a row for each, with quantities as
# numbers and other factors as R factors. `kept` and `given` are the points of
# runs. `entry` names a factor whose main effect is absorbed.
new_points <- function(variables, model, copies, kept = integer(),
                       given = integer(), may_repeat = FALSE, entry = NULL) {
  check_cell_means(variables, model)
  model <- without_factors(model, entry)
  bytes <- lapply(variables, byte_cells)
  list(
    cells = do.call(cbind, lapply(bytes, `[[`, "codes")) - 1L,
    labels = lapply(bytes, `[[`, "labels"), model = model,
    matrix = point_columns(variables, model), copies = copies,
    may_repeat = may_repeat, kept = kept, given = given,
    entries = as.integer(if (length(entry) > 0) variables[[entry]]),
    is_exact = !any(vapply(bytes, `[[`, NA, "is_coarse"))
  )
}

# The model matrix without its intercept.
point_columns <- function(variables, model) {
  if (ncol(model$powers) == 0) {
    return(matrix(0, length(variables[[1]]), 0))
  }
  if (has_intercept(model)) {
    variables[model$quantitative] <-
      lapply(variables[model$quantitative], scaled_numbers)
  }
  model$intercept <- FALSE
  model_matrix(variables, model)$matrix
}

# A factor's cells and labels for the core. Of too many numbers, the ends and
# the one nearest to the middle stay, which is all that the bounds need.
byte_cells <- function(variable) {
  limit <- cpp_limits()$levels
  if (is.factor(variable)) {
    return(list(
      codes = (as.integer(variable) - 1L) %% as.integer(limit) + 1L,
      labels = utils::head(levels(variable), limit),
      is_coarse = nlevels(variable) > limit
    ))
  }
  values <- first_values(variable, limit + 1)
  is_coarse <- length(values) > limit
  if (is_coarse) {
    values <- c(
      range(variable), variable[[which.min(abs(scaled_numbers(variable)))]]
    )
  }
  values <- sort(unique(values))
  list(
    codes = findInterval(variable, values), labels = sprintf("%.17g", values),
    is_coarse = is_coarse
  )
}

# Up to that many different ones. A long column mostly has them near its top.
first_values <- function(column, count) {
  found <- function(cells) unique(cells[!is.na(cells)])
  values <- found(utils::head(column, 4 * count))
  utils::head(if (length(values) < count) found(column) else values, count)
}

without_factors <- function(model, names) {
  is_gone <- rownames(model$powers) %in% names
  model <- with_effects(model, colSums(model$powers * is_gone) == 0)
  model$powers <- model$powers[!is_gone, , drop = FALSE]
  model
}

# The core's result, without any claim about words that were not the plan's.
search_points <- function(request, points, runs, search, starts = list()) {
  request[c("points", "labels", "model")] <-
    list(points, points$labels, points$model)
  request[c("given", "exclusions")] <- list(NULL, list())
  request$max_order <- min(request$max_order, length(points$labels))
  found <- search(request, runs, starts = starts, ties = TRUE)
  if (points$is_exact) found else without_word_proofs(found)
}

# The search for the order of these runs, whose `cells` are levels from 0.
search_given_points <- function(request, cells, search) {
  given <- row_ids(asplit(cells + 1L, 2))
  distinct <- cells[!duplicated(given), , drop = FALSE]
  variables <- cell_variables(distinct, request)
  entry <- modelled_entry(request$labels, request$model)
  for (name in entry) check_entries_run(variables[[name]], name)
  points <- new_points(
    variables, request$model, tabulate(given),
    given[seq_len(nrow(request$kept$cells))], given,
    entry = entry
  )
  found <- search_points(request, points, nrow(cells), search)
  found$cells <- distinct[found$points, , drop = FALSE]
  found
}
