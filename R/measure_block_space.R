# Projections on blocks. `blocks` holds the group numbers of each blocking
# factor.

block_indicators <- function(blocks) {
  do.call(cbind, lapply(blocks, function(groups) {
    outer(groups, seq_len(max(groups)), `==`) + 0
  }))
}

# Leaves out those that have another nested in them.
finest_blocks <- function(blocks) {
  for (name in names(blocks)) {
    others <- blocks[names(blocks) != name]
    if (any(vapply(others, determines, NA, blocks[[name]]))) blocks <- others
  }
  blocks
}

# What the blocks, the mean and any `covariates` span: the indicators of
# `groups`, and an orthonormal `basis` of the rest. So thousands of nested blocks
# need no matrix.
block_space <- function(blocks, runs = length(blocks[[1]]), covariates = NULL) {
  force(runs)
  blocks <- finest_blocks(blocks)
  if (length(blocks) == 0) blocks <- list(rep(1L, runs))
  counts <- vapply(blocks, max, 1)
  groups <- blocks[[which.max(counts)]]
  check_decomposable(runs, sum(counts) - max(counts), sum(counts))
  others <- cbind(block_indicators(blocks[-which.max(counts)]), covariates)
  basis <- matrix(0, runs, 0)
  if (!is.null(others)) {
    found <- qr(without_noise(within_groups(others, groups)))
    basis <- qr.Q(found)[, seq_len(found$rank), drop = FALSE]
  }
  list(groups = groups, basis = basis, df = max(groups) + ncol(basis))
}

# qr() judges a column by its own size, even if that is a rounding error.
without_noise <- function(columns) {
  columns[, colSums(columns^2) < 1e-14] <- 0
  columns
}

# Of so many `blocks`, the `dense` ones need a matrix.
check_decomposable <- function(runs, dense, blocks) {
  if (runs * dense^2 > 2e10) {
    abort_aberration(
      "too_large",
      "The layout has {big(blocks)} blocks in {big(runs)} runs, too many to \\
       decompose."
    )
  }
}

# That of the mean, and then with each further stratum.
nested_spaces <- function(strata, runs) {
  lapply(seq(0, length(strata)), function(count) {
    block_space(strata[seq_len(count)], runs)
  })
}

within_groups <- function(columns, groups) {
  means <- unname(rowsum(columns, groups)) / tabulate(groups)
  columns - means[groups, , drop = FALSE]
}

outside_space <- function(columns, space) {
  within_groups(columns, space$groups) -
    space$basis %*% crossprod(space$basis, columns)
}

# Without an intercept, blocks and covariates are centred and leave the mean.
outside_centred <- function(columns, space) {
  outside_space(columns, space) + rep(colMeans(columns), each = nrow(columns))
}

# The degrees of freedom of the blocks, with that of the mean.
count_block_df <- function(blocks) {
  if (length(blocks) == 0) 1L else block_space(blocks)$df
}

# What is left of the columns within fixed blocks.
within_blocks <- function(columns, blocks) {
  outside_space(columns, block_space(blocks, nrow(columns)))
}

# A function that multiplies columns by V^(-1/2), for V = I + sum(ratio Z Z').
whitener <- function(blocks, ratio) {
  sizes <- rep(sqrt(rep_len(ratio, length(blocks))), vapply(blocks, max, 1))
  found <- svd(t(t(block_indicators(blocks)) * sizes), nv = 0)
  shrinkage <- 1 - 1 / sqrt(1 + found$d^2)
  function(columns) {
    columns - found$u %*% (shrinkage * crossprod(found$u, columns))
  }
}
