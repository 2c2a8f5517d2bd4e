# An experiment is a design with its model and its layout. Reports, strata and
# power all read it here.

# The result has the `source`, its `coding`, the `strata` as group numbers by
# name, and the `model` as a formula, or else the `fit` that has it. `model` and
# `blocks` are NULL unless the user gave them. A report finds its own words for
# what is left out, and may take numbers for quantities.
read_experiment <- function(x, options, model, blocks, quantitative,
                            is_report = FALSE) {
  if (!is.null(model)) check_model(model)
  with_source(x, options, function(source, options) {
    if (!is_report) {
      source <- with_named_blocks(source, c("Block", "Blocks", "block"))
    }
    if (is.null(options$factors) && is.null(options$levels)) {
      source <- stack_alternatives(source, c(all.vars(model), quantitative))
    }
    check_quantitative(quantitative, names(source$columns))
    layout <- given_layout(blocks, source, options, model)
    experiment <- list(
      source = with_layout(source, layout), options = options, layout = layout,
      model = model, quantitative = quantitative, is_report = is_report,
      plan = if (inherits(x, "design_plan")) x,
      fit = if (source$origin == "model") x
    )
    code_experiment(experiment)
  })
}

# Calls `use()` with the guessed source of an object or a file, and the options
# that are still to be applied.
with_source <- function(x, options, use) {
  if (is_paths(x)) {
    found <- read_coding(x, c(options, source_only = TRUE))
    if (!is.null(found$source)) {
      return(with_context(x, use(found$source, options)))
    }
    return(use(find_columns(found$design), coding_options()))
  }
  if (has_own_coding(x)) {
    x <- rlang::exec(as_coded_design, x, !!!options[names(coding_options())])
    options <- coding_options()
  }
  use(find_columns(x), options)
}

code_experiment <- function(experiment) {
  source <- experiment$source
  options <- experiment$options
  is_own <- is.null(c(experiment$model, options$factors))
  experiment$uses_fit <- is_own && !is.null(experiment$fit)
  if (experiment$uses_fit && !is.null(experiment$quantitative)) {
    abort_quantitative_fit()
  }
  formula <- experiment$model %||% (if (is_own) experiment$plan$model)
  quantitative <- experiment$quantitative %||%
    default_quantitative(experiment$plan, source, formula %||% ~.)
  found <- if (is.null(c(quantitative, experiment$plan, experiment$fit))) {
    find_quantities(source, options, formula %||% ~.)
  }
  options$has_found_quantities <- experiment$is_report && length(found) > 0
  if (options$has_found_quantities) quantitative <- found
  experiment$has_found_quantities <- options$has_found_quantities
  experiment$formula <- formula
  # A fit of covariates alone has strata too, but no factors to code.
  experiment$coding <- if (experiment$uses_fit && !experiment$is_report) {
    list(blocks = left_out_blocks(source, NULL, NULL))
  } else {
    code_with_model(
      source, c(options, is_report = experiment$is_report), formula %||% ~.,
      quantitative,
      aside = if (!options$blocks) block_columns(source)
    )
  }
  experiment$strata <- experiment_strata(experiment)
  experiment$block_columns <- names(experiment$coding$blocks)
  labels <- setdiff(found, experiment$coding$quantitative)
  experiment$notes <- c(
    if (!is.null(experiment$fit)) fit_parts(experiment$fit)$notes,
    sprintf(
      "%s count as labels; for slopes, name them in `quantitative`.",
      some_of(labels)
    )[length(labels) > 0]
  )
  experiment
}

abort_quantitative_fit <- function() {
  abort_argument(c(
    "A fit has decided which of its variables are quantitative.",
    i = "Give a {.arg model} too, or leave out {.arg quantitative}."
  ))
}

# As parse_model(), with the `variables` that it names and as lm() reads it.
experiment_model <- function(experiment, formula = experiment$formula %||% ~.) {
  if (experiment$uses_fit) {
    found <- fit_columns(experiment$fit, fit_parts(experiment$fit))
    has_mean <- ncol(found$columns$matrix) > sum(found$columns$df)
    return(c(found$model, list(
      own = if (!has_mean) found$columns,
      notes = c(found$notes, if (!has_mean) "This adds a mean to the fit.")
    )))
  }
  coding <- experiment$coding
  named <- all.vars(formula)
  blocks <- lapply(coding$blocks[names(coding$blocks) %in% named], factor)
  labels <- lapply(c(coding$design, blocks), levels)
  # A block with one group is no block, but the model may name it.
  column_positions(
    setdiff(all.vars(right_side(formula)), "."), names(labels), "model"
  )
  model <- parse_model(formula, coding$dot, labels, coding$quantitative)
  model$variables <- design_variables(
    c(coding$design, blocks), model$quantitative
  )
  with_margins(model)
}

# The factors that a report takes for quantities: those whose settings are
# numbers, in a design that is made for slopes and curves, not for labels. Its
# slopes are uncorrelated while its labels are not, or its labels cannot be
# fitted.
find_quantities <- function(source, options, model) {
  choice <- c(choose_columns(source, options), is_report = TRUE)
  values <- source$values[choice$columns]
  is_curved <- lengths(lapply(values, `[[`, "numbers")) > 2
  work <- length(values[1][[1]]$index) * length(values)^2
  if (!all(any(is_curved), length(values) > 1, work <= report_budget / 100)) {
    return(NULL)
  }
  # What cannot be coded may be outside the model.
  design <- tryCatch(
    suppressMessages(code_source(source, options, choice))$design,
    aberration_error = function(error) NULL
  )
  wrapped <- lapply(Filter(is_factor_call, formula_calls(model)), all.vars)
  numbers <- setdiff(names(Filter(is_quantity, design)), unlist(wrapped))
  if (length(numbers) == 0 || cpp_strength(pack_design(design)) >= 2) {
    return(NULL)
  }
  slopes <- do.call(cbind, design_variables(design[numbers], numbers))
  products <- crossprod(cbind(1, slopes)) / nrow(slopes)
  if (sum(is_curved) > 1 && max(abs(products[upper.tri(products)])) < 1e-3) {
    return(numbers)
  }
  is_setting <- !vapply(values, is_code, NA)
  labels <- within_limits(main_effects_efficiency(pack_design(design), 0))
  if (any(is_setting & is_curved) && isTRUE(labels$rank < labels$parameters)) {
    intersect(numbers, names(design)[is_setting])
  }
}

is_quantity <- function(column) {
  numbers <- as_numbers(levels(column))
  length(numbers) > 0 && !anyDuplicated(numbers) && all(is.finite(numbers))
}
