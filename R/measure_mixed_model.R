# Generalized least squares with a random effect for each stratum, and the df of
# its tests. The variance of the runs is V = I + sum(ratio Z Z').

# For the coefficients of the full-rank `columns`, a `root` of their covariance,
# and what satterthwaite_df() needs. With W the inverse variance of the nested
# strata alone, the projection of REML is P = W - U U', for the columns U that
# are `taken`. The information on two variances, whose Z Z' are G and H, is
# tr(P G P H) / 2.
mixed_model <- function(columns, strata, ratios) {
  runs <- nrow(columns)
  counts <- vapply(strata, max, 1L)
  nested <- nested_strata(strata)
  random <- sum(counts[-nested])
  check_decomposable(runs, random, sum(counts))
  variance <- nested_variance(strata[nested], ratios[nested])
  whiten <- function(columns) apply_steps(columns, variance$steps)
  weigh <- function(columns) apply_steps(whiten(columns), rev(variance$steps))
  indicators <- lapply(strata[-nested], function(own) {
    block_indicators(list(own))
  })
  effects <- do.call(cbind, c(
    Map(`*`, indicators, sqrt(ratios[-nested])), list(columns)
  ))
  stacked <- rbind(whiten(effects), diag(1, random, ncol(effects)))
  root <- backsolve(qr.R(qr(stacked, tol = 0)), diag(ncol(effects)))
  taken <- weigh(effects %*% root)
  components <- c(list(seq_len(runs)), strata[nested], strata[-nested])
  sums <- lapply(components, rowsum, x = taken)
  shares <- lapply(sums, crossprod)
  information <- diag(0, length(components))
  first <- seq_len(1 + length(nested))
  spread <- lapply(components[first], group_totals, columns = taken)
  information[first, first] <-
    reduced_traces(variance$traces, shares[first], lapply(spread, whiten))
  for (i in seq_along(indicators)) {
    own <- length(first) + i
    left <- weigh(indicators[[i]]) - tcrossprod(taken, sums[[own]])
    information[own, ] <- information[, own] <- squared_totals(left, components)
  }
  # Each variance is scaled by the information that it would have with any df,
  # so that one tolerance tells which have none.
  least <- (runs / counts / (1 + sum(ratios * runs / counts)))[-nested]^2
  scale <- 1 / sqrt(pmax(diag(information), c(diag(variance$traces), least)))
  list(
    root = root[random + seq_len(ncol(columns)), , drop = FALSE],
    shares = Map(`*`, shares, scale),
    information = positive_eigen(information * outer(scale, scale))
  )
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
