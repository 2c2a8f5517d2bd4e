# Model matrices, for what the contrasts of coded factors alone cannot give:
# quantitative factors, and the columns of a fit.

# `variables` holds R factors and scaled numbers, by name. The result has the
# `matrix`, with any intercept first, and the `df` of each term, by label.
model_matrix <- function(variables, model) {
  runs <- length(variables[[1]])
  sizes <- effect_sizes(model, vapply(variables, nlevels, 1L))
  if (runs * sum(sizes) > 1e8) {
    abort_aberration("too_large", c(
      "The model has {big(1 + sum(sizes))} parameters for {big(runs)} runs, \\
       too many to decompose.",
      i = "Give a {.arg model} with fewer terms."
    ))
  }
  variables <- variables[rownames(model$powers)]
  columns <- Map(function(rows, effect) {
    parts <- Map(power_columns, variables[rows], model$powers[rows, effect])
    Reduce(row_products, parts)
  }, effect_factors(model$powers), seq_along(sizes))
  list(
    matrix = do.call(cbind, c(
      if (has_intercept(model)) list(rep(1, runs)), columns
    )),
    df = stats::setNames(as.vector(rowsum(sizes, model$term)), model$terms)
  )
}

# As model_matrix(), with the matrix of the `covariates`. Of an absorbed factor
# it has no columns, but the `entries` of the runs and its term's place, `entry`.
analysis_columns <- function(model, covariates = NULL) {
  columns <- model_matrix(model$variables, without_entry(model))
  columns$covariates <- covariate_columns(covariates)
  columns$is_unscaled <- !has_intercept(model)
  if (!is.null(model$entry)) {
    columns$entries <- model$variables[[model$entry]]
    columns$entry <- model$term[model$powers[model$entry, ] > 0]
    columns$df <- stats::setNames(append(
      columns$df, nlevels(columns$entries) - 1, columns$entry - 1
    ), model$terms)
  }
  columns
}

# The name of the factor with the most levels, if those are too many for a
# matrix and it is only a main effect.
absorbed_factor <- function(model, design) {
  powers <- model$powers > 0
  alone <- rownames(powers)[rowSums(powers) == 1 & powers %*% colSums(powers) == 1]
  names <- intersect(setdiff(alone, model$quantitative), names(design))
  counts <- vapply(as.list(design)[names], nlevels, 1L)
  if (any(counts > cpp_limits()$levels)) names[[which.max(counts)]]
}

without_entry <- function(model) {
  if (is.null(model$entry)) model else without_terms_of(model, model$entry)
}

power_columns <- function(variable, exponent) {
  if (!is.factor(variable)) {
    return(cbind(variable^exponent))
  }
  unit_contrasts(nlevels(variable))[as.integer(variable), , drop = FALSE]
}

# Orthogonal, and of mean square 1.
unit_contrasts <- function(levels) {
  contrasts <- unname(stats::contr.helmert(levels))
  t(t(contrasts) / sqrt(colMeans(contrasts^2)))
}

row_products <- function(left, right) {
  left[, rep(seq_len(ncol(left)), ncol(right)), drop = FALSE] *
    right[, rep(seq_len(ncol(right)), each = ncol(left)), drop = FALSE]
}

# The variables of a coded design.
design_variables <- function(design, quantitative, is_scaled = TRUE) {
  variables <- as.list(design)
  variables[quantitative] <- lapply(variables[quantitative], function(column) {
    numbers <- as.numeric(levels(column))
    (if (is_scaled) scaled_numbers(numbers) else numbers)[column]
  })
  variables
}
