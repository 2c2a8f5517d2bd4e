# What the measures need for a model without an intercept. Its columns have
# their own units, so they are scaled for the arithmetic only.

column_sizes <- function(columns) {
  sizes <- sqrt(colMeans(columns^2))
  replace(sizes, sizes == 0, 1)
}

# As matrix_efficiency(), for the columns that `change()` makes of them.
unscaled_efficiency <- function(columns, change) {
  sizes <- column_sizes(columns$matrix)
  columns$matrix <- change(t(t(columns$matrix) / sizes))
  result <- matrix_efficiency(columns, TRUE)
  result$root <- result$root / sizes
  variances <- nrow(columns$matrix) * rowSums(result$root^2)
  traces <- vapply(term_columns(columns$df), function(own) {
    sum(variances[own])
  }, 1)
  rows <- result$terms
  result$terms$efficiency <- ifelse(rows$efficiency > 0, rows$df / traces, 0)
  result$D <- result$D * exp(2 * mean(log(sizes)))
  if (result$A > 0) result$A <- length(sizes) / sum(variances)
  result$intercept <- FALSE
  result
}

# As positive_eigen() of the columns' mean products. Those of a narrow mixture
# are nearly dependent, so the products would lose them.
column_spectrum <- function(columns) {
  found <- svd(columns / sqrt(nrow(columns)), 0, ncol(columns))
  is_positive <- seq_len(ncol(columns)) <= sum(found$d > share_tolerance)
  list(
    values = found$d[which(is_positive)]^2,
    vectors = found$v[, is_positive, drop = FALSE],
    null = found$v[, !is_positive, drop = FALSE]
  )
}

# A row for each coefficient: the combination that its test is about, which is 1
# for an effect of 2. See ?mixture_designs.
tested_combinations <- function(model) {
  powers <- model$powers
  parts <- powers[rownames(powers) %in% names(model$blend), , drop = FALSE]
  widths <- model$widths[rownames(powers)] /
    ifelse(rownames(powers) %in% names(model$blend), 1, 2)
  peaks <- apply(rbind(0, parts), 2, function(own) prod(prop.table(own)^own))
  is_blend <- colSums(parts) == colSums(powers)
  sizes <- apply(replace(widths, is.na(widths), 1)^powers, 2, prod) * peaks /
    (1 + is_blend)
  counts <- effect_sizes(model, vapply(model$variables, nlevels, 1L))
  combinations <- diag(sum(counts))
  linear <- which(is_blend & colSums(powers) == 1)
  if (length(linear) > 0) {
    weights <- colSums(
      parts[, linear, drop = FALSE] * model$blend[rownames(parts)]
    )
    # The other components give way in equal parts.
    given <- -outer(weights, weights, `/`) / (length(linear) - 1)
    diag(given) <- 1
    combinations[cumsum(counts)[linear], cumsum(counts)[linear]] <- given
  }
  combinations * rep(sizes, counts)
}

describe_blend_tests <- function(model) {
  if (length(model$blend) > 0) {
    paste0(
      "Each of ", some_of(names(model$blend)), " is tested against the mean ",
      "of the other components, not against 0."
    )
  }
}

# For a table of strata, which has a mean. The linear terms of a mixture span
# it, so they make one term.
with_mean_column <- function(columns, model) {
  is_linear <- is_term_of(model$terms, names(model$blend)) &
    tapply(colSums(model$powers), model$term, max) == 1
  is_first <- rep(is_linear, columns$df)
  columns$matrix <- cbind(1, columns$matrix[, order(!is_first), drop = FALSE])
  if (any(is_linear)) {
    # Rounded parts would leave a sliver of a further df.
    columns$matrix <- columns$matrix[, -2, drop = FALSE]
    label <- paste(model$terms[is_linear], collapse = " + ")
    columns$df <- c(
      stats::setNames(sum(is_first) - 1, label), columns$df[!is_linear]
    )
  }
  columns
}
