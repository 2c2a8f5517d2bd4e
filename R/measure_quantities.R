# Which numbers are quantities, where nobody has said.

# The factors whose settings are numbers, in a design that is made for slopes
# and curves, not for labels. Its slopes are uncorrelated while its labels are
# not, or its labels cannot be fitted.
find_quantities <- function(experiment) {
  description <- experiment$description
  values <- experiment$values[factor_columns(experiment)]
  is_curved <- lengths(lapply(values, `[[`, "numbers")) > 2
  work <- length(values[1][[1]]$index) * length(values)^2
  is_open <- is.null(c(description$quantitative, experiment$fit)) &&
    description$basis != "plan"
  if (!all(is_open, any(is_curved), length(values) > 1) ||
    work > report_budget / 100) {
    return(NULL)
  }
  # What cannot be coded may be outside the model.
  design <- tryCatch(
    suppressMessages(code_runs(experiment))$design,
    aberration_error = function(error) NULL
  )
  wrapped <- wrapped_variables(description$model %||% ~.)
  numbers <- setdiff(names(Filter(is_quantity, design)), wrapped)
  if (length(numbers) == 0 || !fits_in_bytes(design) ||
    cpp_strength(pack_design(design)) >= 2) {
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

# As judged_experiment(), with the quantities that are found.
reported_experiment <- function(experiment) {
  found <- find_quantities(experiment)
  if (length(found) > 0) {
    experiment$found_quantities <- experiment$description$quantitative <- found
  }
  judged_experiment(experiment)
}
