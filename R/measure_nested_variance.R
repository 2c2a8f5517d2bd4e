# The inverse W of the variance I + sum(ratio Z Z') of nested strata. Each
# stratum shrinks one direction in each of its groups, so thousands of plots and
# blocks need no matrix.

# The positions of the strata from the one with most groups outwards, as far as
# each is nested in the next.
nested_strata <- function(strata) {
  outwards <- order(-vapply(strata, max, 1L))
  is_nested <- vapply(seq_along(outwards)[-1], function(i) {
    determines(strata[[outwards[[i - 1]]]], strata[[outwards[[i]]]])
  }, NA)
  outwards[cumsum(c(0, !is_nested)) == 0]
}

# The number of blocks in the other strata, which do need a matrix.
count_crossed_blocks <- function(strata) {
  sum(vapply(strata[-nested_strata(strata)], max, 1))
}

# For nested `strata`, the finest first: the `steps` whose product L has
# W = L'L, and the `traces` tr(W G W H), where each of G and H is I or a Z Z'.
nested_variance <- function(strata, ratios) {
  runs <- length(strata[[1]])
  components <- list(seq_len(runs))
  steps <- list()
  traces <- matrix(runs)
  for (i in seq_along(strata)) {
    groups <- strata[[i]]
    ones <- drop(apply_steps(matrix(1, runs), steps))
    sizes <- drop(group_totals(ones^2, groups))
    shrinkage <- 1 / sqrt(1 + ratios[[i]] * sizes)
    weights <- apply_steps(cbind(ones), rev(steps))
    # W loses U U', where U has this column's part in each group as a column.
    taken <- weights * sqrt(ratios[[i]]) * shrinkage
    spread <- lapply(components, group_totals, columns = taken)
    shares <- lapply(spread, function(own) rowsum(taken * own, groups))
    traces <- reduced_traces(traces, shares, lapply(spread, apply_steps, steps))
    components <- c(components, list(groups))
    own <- squared_totals(weights * shrinkage^2, components)
    traces <- rbind(cbind(traces, own[seq_len(i)]), own, deparse.level = 0)
    steps[[i]] <- list(
      groups = groups, direction = ones / sqrt(sizes), shrinkage = shrinkage
    )
  }
  list(steps = steps, traces = traces)
}

# Multiplies columns by L or, with the steps reversed, by L'.
apply_steps <- function(columns, steps) {
  for (step in steps) {
    along <- step$direction *
      group_totals(step$direction * columns, step$groups)
    columns <- columns - along + along * step$shrinkage
  }
  columns
}

# Z Z' times the columns.
group_totals <- function(columns, groups) {
  unname(rowsum(columns, groups))[groups, , drop = FALSE]
}

# The sum of squares of Z' times the columns, for each Z.
squared_totals <- function(columns, components) {
  vapply(components, function(groups) sum(rowsum(columns, groups)^2), 1)
}

# The `traces` of W - U U' from those of W. For each G, the `shares` are U'G U
# and the `spread` is L G U.
reduced_traces <- function(traces, shares, spread) {
  inner_products <- function(parts) crossprod(do.call(cbind, lapply(parts, c)))
  traces + inner_products(shares) - 2 * inner_products(spread)
}
