# Model matrices, for what the contrasts of coded factors alone cannot give:
# quantitative factors, the columns of a fit, and layouts.

# `variables` holds R factors and scaled numbers, by name. The result has the
# `matrix`, with the intercept first, and the `df` of each term, by label.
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
    matrix = do.call(cbind, c(list(1), columns)),
    df = stats::setNames(as.vector(rowsum(sizes, model$term)), model$terms)
  )
}

power_columns <- function(variable, exponent) {
  if (!is.factor(variable)) {
    return(cbind(variable^exponent))
  }
  contrasts <- stats::contr.helmert(nlevels(variable))
  contrasts <- t(t(contrasts) / sqrt(colMeans(contrasts^2)))
  unname(contrasts)[as.integer(variable), , drop = FALSE]
}

row_products <- function(left, right) {
  left[, rep(seq_len(ncol(left)), ncol(right)), drop = FALSE] *
    right[, rep(seq_len(ncol(right)), each = ncol(left)), drop = FALSE]
}

# The variables of a coded design.
design_variables <- function(design, quantitative) {
  variables <- as.list(design)
  variables[quantitative] <- lapply(variables[quantitative], function(column) {
    scaled_numbers(as.numeric(levels(column)))[column]
  })
  variables
}

# `blocks` holds the group numbers of each blocking factor.
block_indicators <- function(blocks) {
  do.call(cbind, lapply(blocks, function(groups) {
    outer(groups, seq_len(max(groups)), `==`) + 0
  }))
}

# The degrees of freedom of the blocks, with that of the mean.
count_block_df <- function(blocks) {
  blocks <- finest_blocks(blocks)
  if (length(blocks) < 2) {
    return(max(1L, unlist(blocks)))
  }
  qr(crossprod(block_indicators(blocks)))$rank
}

# Leaves out those that have another nested in them.
finest_blocks <- function(blocks) {
  for (name in names(blocks)) {
    others <- blocks[names(blocks) != name]
    if (any(vapply(others, determines, NA, blocks[[name]]))) blocks <- others
  }
  blocks
}

# What is left of the columns within fixed blocks.
within_blocks <- function(columns, blocks) {
  blocks <- finest_blocks(blocks)
  if (length(blocks) > 1) {
    return(qr.resid(qr(block_indicators(blocks)), columns))
  }
  groups <- blocks[[1]]
  columns - (rowsum(columns, groups) / tabulate(groups))[groups, , drop = FALSE]
}

# V^(-1/2) times the columns, for V = I + variance_ratio Z Z'.
whitened_columns <- function(columns, blocks, variance_ratio) {
  found <- svd(block_indicators(blocks), nv = 0)
  shrinkage <- 1 - 1 / sqrt(1 + variance_ratio * found$d^2)
  columns - found$u %*% (shrinkage * crossprod(found$u, columns))
}
