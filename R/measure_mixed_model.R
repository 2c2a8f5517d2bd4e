# Generalized least squares with a random effect for each stratum, and the df of
# its tests. The variance of the runs is V = I + sum(ratio Z Z').

# For the coefficients of the full-rank `columns`, a `root` of their covariance,
# and what satterthwaite_df() needs. The stratum with most groups is eliminated
# by its means, so thousands of small plots need no matrix. With W the inverse
# variance of that stratum alone, the projection of REML is P = W - U U', for
# the columns U that are `taken`. The information on two variances, whose Z Z'
# are G and H, is tr(P G P H) / 2.
mixed_model <- function(columns, strata, ratios) {
  runs <- nrow(columns)
  counts <- vapply(strata, max, 1L)
  finest <- which.max(counts)
  random <- sum(counts[-finest])
  check_decomposable(runs, random, sum(counts))
  weigh <- plot_weights(strata[[finest]], ratios[[finest]])
  indicators <- lapply(strata[-finest], function(own) {
    block_indicators(list(own))
  })
  effects <- do.call(cbind, c(
    Map(`*`, indicators, sqrt(ratios[-finest])), list(columns)
  ))
  stacked <- rbind(weigh(effects, 1 / 2), diag(1, random, ncol(effects)))
  root <- backsolve(qr.R(qr(stacked, tol = 0)), diag(ncol(effects)))
  taken <- weigh(effects %*% root)
  components <- c(list(seq_len(runs)), strata[finest], strata[-finest])
  sums <- lapply(components, rowsum, x = taken)
  shares <- lapply(sums, crossprod)
  information <- diag(0, length(components))
  whole <- plot_traces(strata[[finest]], ratios[[finest]])
  spread <- list(taken, sums[[2]][strata[[finest]], , drop = FALSE])
  information[1:2, 1:2] <- whole + inner_products(shares[1:2], shares[1:2]) -
    2 * inner_products(spread, lapply(spread, weigh))
  for (i in seq_along(indicators)) {
    left <- weigh(indicators[[i]]) - tcrossprod(taken, sums[[i + 2]])
    information[i + 2, ] <- information[, i + 2] <-
      vapply(components, function(groups) sum(rowsum(left, groups)^2), 1)
  }
  # Each variance is scaled by the information that it would have with any df,
  # so that one tolerance tells which have none.
  least <- (runs / counts / (1 + sum(ratios * runs / counts)))[-finest]^2
  scale <- 1 / sqrt(pmax(diag(information), c(diag(whole), least)))
  list(
    root = root[random + seq_len(ncol(columns)), , drop = FALSE],
    shares = Map(`*`, shares, scale),
    information = positive_eigen(information * outer(scale, scale))
  )
}

# Multiplies columns by a power of W.
plot_weights <- function(groups, ratio) {
  sizes <- tabulate(groups)
  function(columns, power = 1) {
    means <- (unname(rowsum(columns, groups)) / sizes)[groups, , drop = FALSE]
    columns - means + means / (1 + ratio * sizes[groups])^power
  }
}

inner_products <- function(left, right) {
  vapply(right, function(own) {
    vapply(left, function(other) sum(own * other), 1)
  }, numeric(length(left)))
}

# tr(W G W H), where each of G and H is I or the Z Z' of these groups.
plot_traces <- function(groups, ratio) {
  sizes <- tabulate(groups)
  crossprod(cbind(1, sizes) / (1 + ratio * sizes)) + diag(c(sum(sizes - 1), 0))
}

# The error df of the F test of some contrasts, whose covariance has this
# `root`. It is 0 if their variance cannot be estimated. Each principal contrast
# has Satterthwaite's df, and those are joined as by Fai and Cornelius.
satterthwaite_df <- function(root, fit) {
  axes <- t(svd(root, nu = 0)$v)
  slopes <- do.call(cbind, lapply(fit$shares, function(share) {
    rowSums((axes %*% share) * axes)
  }))
  information <- fit$information
  unknown <- rowSums((slopes %*% information$null)^2)
  if (any(unknown > 1e-12 * rowSums(slopes^2))) {
    return(0)
  }
  df <- 1 / colSums(t(slopes %*% information$vectors)^2 / information$values)
  if (max(df) - min(df) < 1e-6 * max(df)) {
    return(mean(df))
  }
  if (min(df) <= 2) {
    return(2)
  }
  expected <- sum(df / (df - 2))
  2 * expected / (expected - length(df))
}
