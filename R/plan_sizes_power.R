# The power of quick plans, for run_sizes().

most_powered_sizes <- 24

# `sizes` is the table of all sizes up to the last that may be listed. Those
# `listed` get their power, and further ones show where it rises to 0.9.
powered_sizes <- function(sizes, listed, request, effect) {
  flaws <- size_flaws(sizes)
  # The size with the fewest flaws in a range, and of those the most central.
  best_within <- function(low, high) {
    rows <- which(sizes$runs >= low & sizes$runs <= high)
    rows[order(flaws[rows], abs(sizes$runs[rows] - (low + high) / 2))][1]
  }
  longest <- max(160, 2 * sizes$runs[[1]])
  power_at <- quick_power(
    request, effect, sizes$runs[best_within(longest, 1.25 * longest)]
  )
  rows <- match(listed, sizes$runs)
  rows <- rows[unique(round(seq(1, length(rows), length = most_powered_sizes)))]
  power <- numeric()
  while (length(rows) > length(power)) {
    added <- utils::tail(rows, length(rows) - length(power))
    power <- c(power, vapply(sizes$runs[added], power_at, 1))[order(rows)]
    rows <- sort(rows)
    ranges <- wanted_ranges(sizes$runs[rows], power, max(sizes$runs))
    added <- unlist(Map(best_within, ranges$low, ranges$high))
    rows <- union(rows, added[!is.na(added)])
  }
  new_frame(
    c(lapply(sizes, `[`, rows), list(power = power)), "run_sizes",
    effect = effect, alpha = 0.05
  )
}

# Where further sizes should lie: in the large steps of the power, of which
# smaller ones count near 0.8, and beyond the last until it reaches 0.9.
wanted_ranges <- function(runs, power, last) {
  power[is.na(power)] <- 0.05
  before <- utils::head(power, -1)
  is_near <- before < 0.9 & power[-1] > 0.75
  steps <- which(diff(power) > ifelse(is_near, 0.07, 0.2))
  quarter <- diff(runs)[steps] / 4
  beyond <- if (power[[length(power)]] < 0.9) max(runs)
  list(
    low = c(runs[steps] + quarter, pmin(1.25 * beyond, last)),
    high = c(runs[steps + 1] - quarter, 1.6 * beyond + 1)
  )
}

# A function of the runs. A search for more than the `longest` would be slow and
# gain little, so larger plans are put together from those already found.
quick_power <- function(request, effect, longest) {
  labels <- request$labels
  model <- request$model %||% parse_model(~., names(labels), labels, NULL)
  degrees <- model_degrees(model, names(labels))
  for (name in model$quantitative) {
    labels[[name]] <- few_settings(labels[[name]], degrees[[name]])
  }
  request$labels <- labels
  search <- plan_search(0.02, 1L, Inf)
  plans <- list()
  function(runs) {
    size <- min(runs, longest, na.rm = TRUE)
    if (!size %in% vapply(plans, nrow, 1L)) {
      plans <<- c(plans, list(search(request, size)$cells))
    }
    sizes <- vapply(plans, nrow, 1L)
    cells <- NULL
    while (NROW(cells) < runs) {
      size <- max(min(sizes), sizes[sizes <= runs - NROW(cells)])
      cells <- utils::head(rbind(cells, plans[[match(size, sizes)]]), runs)
    }
    design <- new_coded_design(asplit(cells + 1L, 2), labels)
    model$variables <- design_variables(design, model$quantitative)
    if (!has_intercept(model)) model <- unscaled_model(model, design)
    experiment <- list(description = list(layout = new_layout()))
    least_power(new_analysis(experiment, model), effect)
  }
}

# Those nearest to Chebyshev's extrema, where a D-optimal plan has its runs.
few_settings <- function(labels, degree) {
  numbers <- scaled_numbers(as.numeric(labels))
  wanted <- cos(seq(0, pi, length.out = max(degree, 1) + 1))
  nearest <- vapply(wanted, function(one) which.min(abs(numbers - one)), 1L)
  if (anyDuplicated(nearest)) labels else labels[sort(nearest)]
}
