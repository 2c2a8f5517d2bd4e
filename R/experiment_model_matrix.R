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
    matrix = do.call(cbind, c(if (has_intercept(model)) list(1), columns)),
    df = stats::setNames(as.vector(rowsum(sizes, model$term)), model$terms)
  )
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
