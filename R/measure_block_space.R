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

# What the blocks and the mean span: the indicators of `groups`, and an
# orthonormal `basis` of the rest. So thousands of nested blocks need no matrix.
block_space <- function(blocks, runs = length(blocks[[1]])) {
  force(runs)
  blocks <- finest_blocks(blocks)
  if (length(blocks) == 0) blocks <- list(rep(1L, runs))
  counts <- vapply(blocks, max, 1)
  groups <- blocks[[which.max(counts)]]
  basis <- matrix(0, runs, 0)
  if (length(blocks) > 1) {
    if (runs * (sum(counts) - max(counts))^2 > 2e10) {
      abort_aberration(
        "too_large",
        "The layout crosses {big(sum(counts))} blocks in {big(runs)} runs, \\
         too many to decompose."
      )
    }
    others <- block_indicators(blocks[-which.max(counts)])
    found <- qr(within_groups(others, groups))
    basis <- qr.Q(found)[, seq_len(found$rank), drop = FALSE]
  }
  list(groups = groups, basis = basis, df = max(groups) + ncol(basis))
}

within_groups <- function(columns, groups) {
  means <- unname(rowsum(columns, groups)) / tabulate(groups)
  columns - means[groups, , drop = FALSE]
}

outside_space <- function(columns, space) {
  within_groups(columns, space$groups) -
    space$basis %*% crossprod(space$basis, columns)
}

# The sum of squares of the indicators of `groups`, projected on the space.
squares_in_space <- function(space, groups) {
  cells <- row_ids(list(space$groups, groups))
  sizes <- tabulate(space$groups)[space$groups[!duplicated(cells)]]
  sum(tabulate(cells)^2 / sizes) + sum(rowsum(space$basis, groups)^2)
}

# The degrees of freedom of the blocks, with that of the mean.
count_block_df <- function(blocks) {
  if (length(blocks) == 0) 1L else block_space(blocks)$df
}

# What is left of the columns within fixed blocks.
within_blocks <- function(columns, blocks) {
  outside_space(columns, block_space(blocks, nrow(columns)))
}

# V^(-1/2) times the columns, for V = I + variance_ratio Z Z'.
whitened_columns <- function(columns, blocks, variance_ratio) {
  found <- svd(block_indicators(blocks), nv = 0)
  shrinkage <- 1 - 1 / sqrt(1 + variance_ratio * found$d^2)
  columns - found$u %*% (shrinkage * crossprod(found$u, columns))
}
