# Points on which no design can fit a model, and the formula that they can fit.
# `variables` has the points, as for new_points().

# Whether the points can fit the model. Most lists show that in a few rows.
can_fit <- function(variables, model) {
  count <- length(variables[[1]])
  parameters <- count_model_parameters(model, vapply(variables, nlevels, 1L))
  has_rank <- function(rows) {
    columns <- point_columns(lapply(variables, `[`, rows), model)
    length(independent_columns(columns, has_intercept(model))) == ncol(columns)
  }
  few <- 10 * parameters
  (count > 2 * few && has_rank(1 + (seq_len(few) * 104729) %% count)) ||
    has_rank(seq_len(count))
}

# Those that add to the ones before them, and to any intercept.
independent_columns <- function(columns, intercept) {
  products <- crossprod(columns)
  sums <- colSums(columns)
  least <- 1e-9 * diag(products)
  if (intercept) products <- products - outer(sums, sums) / nrow(columns)
  Filter(function(k) {
    is_new <- products[k, k] > least[[k]]
    if (is_new) {
      products <<- products - outer(products[, k], products[, k]) /
        products[k, k]
    }
    is_new
  }, seq_len(ncol(columns)))
}

# The labels of the terms that depend on the others. Those of a mixture that are
# products of its components go first, which leaves Scheffe's form.
dependent_terms <- function(variables, model, components) {
  powers <- model$powers[rownames(model$powers) %in% components, , drop = FALSE]
  is_late <- colSums(powers) == 0 | colSums(powers > 1) > 0
  sizes <- effect_sizes(model, vapply(variables, nlevels, 1L))
  order <- order(rep(is_late, sizes))
  columns <- point_columns(variables, model)[, order, drop = FALSE]
  kept <- order[independent_columns(columns, has_intercept(model))]
  terms <- rep(model$term, sizes)
  model$terms[sort(unique(terms[!seq_along(terms) %in% kept]))]
}

# `what` names the points, and `ways` are other ways out than another model.
abort_singular <- function(variables, model, what, ways = NULL) {
  components <- names(blend_weights(variables, model))
  if (length(components) > 0) model$intercept <- FALSE
  lost <- dependent_terms(variables, model, components)
  left <- setdiff(model$terms, lost)
  formula <- paste(
    "~", paste(c(if (!has_intercept(model)) "0", left), collapse = " + ")
  )
  abort_argument(c(
    "No choice among {what} can fit the model: it is singular on them.",
    x = if (length(components) > 0) {
      "{.val {components}} have a constant sum, as the parts of a mixture do. \\
       So the model can have neither an intercept nor their squares."
    },
    x = if (length(lost) > 0) {
      "Part or all of {some_of(lost)} depends on the other terms."
    },
    i = if (length(left) > 0) "Use {.code model = {formula}}.", i = ways
  ), model = if (length(left) > 0) stats::as.formula(formula, globalenv()))
}
