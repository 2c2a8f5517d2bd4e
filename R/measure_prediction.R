#' Prediction variance and fraction of design space
#'
#' Gives the variance of the predicted mean response at points of the design
#' region, before any run is made. Use it to see where a response surface design
#' predicts well, or to compare designs. `plot()` draws the fraction of design
#' space plot, in which a low and flat curve means good predictions everywhere.
#'
#' The unit is the variance of one run, so a value of 0.25 means that the
#' prediction is as precise as the mean of four runs. It equals
#' `se.fit^2 / sigma^2` from [predict()] on the result of [fit_experiment()].
#' Multiply it by the number of runs to get the scaled prediction variance.
#'
#' With fixed blocks, the prediction is the mean over the blocks, weighted by
#' their sizes. With whole plots, it is the generalized least squares prediction
#' for an average whole plot, at the plan's variance ratio.
#'
#' @section The points:
#' Unless you give points in `at`, the function spreads 5,000 points over the
#' region that [design_efficiency()] describes. Their mean variance is therefore
#' close to the I of that function. The points come from a low-discrepancy
#' sequence, so they are the same in every call, and they obey the plan's
#' `exclude`.
#'
#' A region with at most 5,000 points, such as that of a few qualitative
#' factors, is listed in full. So are the candidates of [select_runs()]. The
#' designs in a list all get the same model, region and points, as in
#' [compare_efficiency()].
#'
#' @inheritParams as_experiment
#' @param x A plan, a run sheet or any other design that [as_experiment()]
#'   takes, or a list of designs. A design of rsm is taken in the real units of
#'   its coding formulas, unless `model` or `at` uses its coded names.
#' @param model Formula: the model; see [model_formulas]. If it is not given, a
#'   plan, a run sheet or a fit uses its own model, and other designs use the
#'   main effects.
#' @param at Data frame: the points at which to predict, with a column in real
#'   units for each factor of the model. They may lie outside the region. `NULL`
#'   covers the whole region.
#' @return A data frame with a row for each point, which gives its settings and
#'   its `variance`. For a list of designs, the first column is `design`, and
#'   every design has all the points. It is an error if a design cannot fit the
#'   model.
#' @family measures
#' @concept FDS plot
#' @concept scaled prediction variance
#' @examples
#' ranges <- list(Temp = continuous(20, 80), pH = continuous(5, 8))
#' plans <- lapply(c(D = "D", I = "I"), function(criterion) {
#'   find_design(ranges, 12, model = ~ quad(.), criterion = criterion)
#' })
#'
#' # At the centre, and at the middle of an edge.
#' prediction_variance(plans$I, at = data.frame(Temp = c(50, 80), pH = 6.5))
#'
#' # Over the whole region, for both designs.
#' prediction_variance(plans)
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' plot(prediction_variance(plans))
#' @export
prediction_variance <- function(x, model = ~., at = NULL, quantitative = NULL,
                                blocks = NULL, plan = NULL, ...) {
  check_given()
  if (!is.null(at) && (!is.data.frame(at) || nrow(at) == 0)) {
    abort_argument(
      "{.arg at} must be a data frame with a row for each point, not \\
       {if (is.data.frame(at)) 'an empty one' else describe(at)}."
    )
  }
  is_set <- is_design_set(x) || (is_paths(x) && length(x) > 1)
  common <- common_analyses(
    if (is_set) named_designs(x) else list(x), if (!missing(model)) model,
    quantitative, names(at),
    blocks = blocks, plan = plan, ...
  )
  region <- common$region
  points <- if (is.null(at)) region_points(region) else as.list(at)
  variables <- point_variables(points, region)
  variances <- for_each_design(common$analyses, function(analysis) {
    found <- analysis_efficiency(analysis)
    check_predictable(found)
    model <- analysis$model
    if (is.null(model$entry)) {
      return(point_variances(found$root, variables, model))
    }
    columns <- model_matrix(variables, without_entry(model))$matrix
    entry_predictions(found, columns, as.integer(variables[[model$entry]]))
  })
  rows <- seq_along(variances[[1]])
  points <- lapply(points, `[`, rep(rows, length(variances)))
  names(points) <- unused_names(names(points), c("design", "variance"))
  new_frame(
    c(
      if (is_set) list(design = rep(names(variances), each = length(rows))),
      points, list(variance = unlist(variances, use.names = FALSE))
    ),
    "prediction_variance",
    region = if (is.null(at)) common$notes
  )
}

check_predictable <- function(found) {
  if (found$rank < found$parameters) {
    abort_design(c(
      "The model cannot be fitted, so it cannot predict.",
      x = "Not wholly estimable: \\
           {some_of(found$terms$term[found$terms$efficiency == 0])}.",
      i = "Give a {.arg model} with fewer terms, or name the factors whose \\
           settings are numbers in {.arg quantitative}."
    ))
  }
}

point_variables <- function(points, region) {
  names <- rlang::set_names(c(names(region$ends), names(region$labels)))
  lacking <- setdiff(names, as_utf8(names(points)))
  if (length(lacking) > 0) {
    abort_argument("{.arg at} has no column for {.val {lacking}}.")
  }
  lapply(names, function(name) {
    column <- points[[match(name, as_utf8(names(points)))]]
    labels <- region$labels[[name]]
    settings <- if (is.null(labels)) column else as_labels(column)
    if (is.null(labels) && !is.numeric(column)) {
      settings <- suppressWarnings(as.numeric(as.character(column)))
    } else if (is.numeric(column) && is_quantity(factor(labels))) {
      settings <- labels[match(settings, number_labels(as.numeric(labels)))]
    }
    variable <- region_variable(settings, name, region)
    bad <- which(!is.finite(variable))
    if (length(bad) > 0) {
      abort_argument(c(
        "Row {bad[[1]]} of {.arg at} has {.val {format(column[bad[[1]]])}} \\
         for {.val {name}}, which is \\
         {if (is.null(labels)) 'no finite number' else 'none of its levels'}.",
        i = if (!is.null(labels)) "They are {some_of(labels)}.",
        i = if (is_quantity(factor(labels))) {
          "To predict between them, name it in {.arg quantitative}."
        }
      ))
    }
    variable
  })
}

region_point_count <- 5000

# By factor, the settings of points that are uniform over the region.
region_points <- function(region) {
  if (!is.null(region$unknown)) {
    abort_argument(c("{region$unknown}", i = "Or give points in {.arg at}."))
  }
  if (!is.null(region$candidates)) {
    points <- lapply(region$candidates, function(column) {
      if (is.factor(column)) setting_values(levels(column))[column] else column
    })
    return(points[order(match(names(points), region$factors))])
  }
  tied <- tied_factors(region)
  free <- region$labels[!names(region$labels) %in% tied]
  parts <- c(region$parts, lapply(names(free), function(name) {
    list(settings = free[name], layers = list(matrix(0L, length(free[[name]]))))
  }))
  settings <- do.call(c, lapply(parts, `[[`, "settings"))
  ends <- region$ends[!names(region$ends) %in% tied]
  if (length(ends) == 0 && prod(lengths(settings)) <= region_point_count) {
    codes <- arrayInd(seq_len(prod(lengths(settings))), lengths(settings))
    is_allowed <- is_allowed_run(region_exclusions(parts, settings), codes)
    codes <- asplit(codes[is_allowed, , drop = FALSE], 2)
    shares <- NULL
  } else {
    shares <- spread_shares(c(names(ends), names(settings)))
    codes <- do.call(c, lapply(parts, allowed_codes, shares))
  }
  points <- c(
    Map(function(own, at) own[[1]] + at * diff(own), ends, shares[names(ends)]),
    Map(function(labels, own) setting_values(labels)[own], settings, codes)
  )
  points[order(match(names(points), region$factors))]
}

# Richtmyer's sequence from 0 to 1: multiples of the roots of the primes.
spread_shares <- function(names) {
  primes <- Filter(is_prime, seq_len(12 * length(names)))[seq_along(names)]
  lapply(stats::setNames(sqrt(primes), names), function(step) {
    (seq_len(region_point_count) * step) %% 1
  })
}

# Each setting takes the share of the allowed combinations that lie behind it.
allowed_codes <- function(part, shares) {
  ways <- 1
  behind <- codes <- part$layers
  for (j in rev(seq_along(behind))) {
    behind[[j]][] <- c(0, ways)[part$layers[[j]] + 2]
    ways <- colSums(behind[[j]])
  }
  state <- rep(1L, region_point_count)
  for (j in seq_along(behind)) {
    sums <- apply(behind[[j]], 2, cumsum)[, state, drop = FALSE]
    wanted <- shares[[names(part$settings)[[j]]]] * sums[nrow(sums), ]
    codes[[j]] <- rowSums(t(sums) < wanted) + 1
    state <- part$layers[[j]][cbind(codes[[j]], state)] + 1L
  }
  codes
}

#' @export
print.prediction_variance <- function(x, n = 6, ...) {
  say("The variance of a prediction, in variances of one run.")
  if (is.null(attr(x, "region")) || !is.double(x[["variance"]])) {
    return(print_rows(x, if (missing(n)) 40 else n))
  }
  say(attr(x, "region"))
  own <- split(x$variance, in_order(x[["design"]] %||% rep("", nrow(x))))
  summaries <- c(least = min, median = stats::median, mean = mean, most = max)
  print(signif(do.call(cbind, lapply(summaries, function(summary) {
    vapply(own, summary, 1)
  })), 3))
  print_rows(x, n)
}
