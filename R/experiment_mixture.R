# Mixtures, and other models without an intercept. `variables` holds R factors
# and numbers in their own units, by name.

# By name, the weights with which some of the `numbers` sum to 1 in every run,
# or NULL. Rounding, as of a third to 0.33, is small beside a part's range.
mixture_weights <- function(numbers) {
  while (length(numbers) > 1) {
    columns <- do.call(cbind, numbers)
    fit <- stats::lm.fit(columns, rep(1, nrow(columns)))
    reach <- abs(fit$coefficients) * vapply(numbers, spread, 1)
    parts <- which(reach > 10 * max(abs(fit$residuals)) + 1e-9)
    if (length(parts) == length(numbers)) {
      return(if (all(fit$coefficients > 0)) fit$coefficients)
    }
    numbers <- numbers[parts]
  }
}

# The same for the quantities that are terms of the model by themselves.
blend_weights <- function(variables, model) {
  linear <- model$powers[, colSums(model$powers) == 1, drop = FALSE]
  names <- intersect(model$quantitative, rownames(linear)[rowSums(linear) > 0])
  mixture_weights(variables[names])
}

# lm() would read such a term as cell means, which our contrasts span only if
# the parts of a mixture stand in for the mean.
check_cell_means <- function(variables, model) {
  is_number <- rownames(model$powers) %in% model$quantitative
  is_plain <- colSums(model$powers * is_number) == 0
  if (has_intercept(model) || !any(is_plain) ||
    length(blend_weights(variables, model)) > 0) {
    return(invisible())
  }
  abort_argument(c(
    "{.arg model} needs its intercept for terms of qualitative factors \\
     alone: {some_of(model$terms[unique(model$term[is_plain])])}.",
    i = "Keep the intercept: the fit is the same as that of the cell means.",
    i = "For a mixture, name its components in {.arg quantitative}, and have \\
         each as a term. Their sum must be the same in every run."
  ))
}

# A model without an intercept, with its `variables`, the `widths` of its
# quantities and the `blend` weights of any mixture. The lower effects that it
# lacked become terms, since lm() would not add them to the coded factors.
unscaled_model <- function(model, design) {
  model$variables <- design_variables(design, model$quantitative, FALSE)
  check_cell_means(model$variables, model)
  model$widths <- vapply(design[model$quantitative], function(column) {
    spread(as.numeric(levels(column)))
  }, 1)
  model$blend <- blend_weights(model$variables, model)
  if (any(model$added)) {
    labels <- model$terms[model$term]
    labels[model$added] <- power_labels(
      model$powers[, model$added, drop = FALSE],
      vapply(lapply(rownames(model$powers), as.name), deparse, "",
        backtick = TRUE
      )
    )
    model$terms <- unique(labels)
    model$term <- match(labels, model$terms)
    model$added[] <- FALSE
  }
  model
}

# For a coded mixture whose model has an intercept, or else NULL. Rounded parts
# may let that model be fitted, but it means nothing. `advice` leads to the
# model to use.
describe_constant_sum <- function(
    design, model, advice = "Name them in `quantitative`, and give") {
  numbers <- Filter(function(own) is_numbers(levels(own)), as.list(design))
  numbers <- numbers[names(numbers) %in% rownames(model$powers)]
  if (!has_intercept(model) || length(numbers) > min(50, nrow(design) - 2) ||
    nrow(design) > 1e5) {
    return(NULL)
  }
  numbers <- design_variables(numbers, names(numbers), FALSE)
  weights <- if (all(is.finite(unlist(numbers)))) mixture_weights(numbers)
  # Mirrored columns of two levels, and dummy codes, are no mixture.
  if (length(weights) > 0 && spread(weights) < 0.05 * max(weights) &&
    any(lengths(lapply(numbers[names(weights)], unique)) > 2)) {
    paste0(
      some_of(names(weights)), " have a constant sum, as the parts of a ",
      "mixture do. ", advice, " a `model` without an ",
      "intercept, such as ~ 0 + (", paste(names(weights), collapse = " + "),
      ")^2."
    )
  }
}
