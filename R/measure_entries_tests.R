# The tests and the strata of a model whose entries are absorbed.

# As dense_estimator(). The information on the entries would be large, so a
# function for their least signal stands in its place.
entry_estimator <- function(columns) {
  function(strata, ratio = NULL) {
    own <- entry_equations(columns, strata, ratio)
    df <- entry_df(columns, own)
    list(df = df, residual_df = own$residual_df, tests = function() {
      mixed <- if (!is.null(ratio)) entry_variances(own, ratio)
      error_df <- function(root, fit = mixed) {
        if (is.null(ratio)) own$residual_df else satterthwaite_df(root, fit)
      }
      others <- other_terms(columns, own)
      tests <- Map(term_test, others$columns, others$contrasts, list(
        list(root = term_roots(own), error_df = error_df)
      ))
      append(tests, list(list(
        error_df = error_df(matrix(1), pooled_variances(own, mixed, ratio)),
        information = function() least_entry_signal(own)
      )), columns$entry - 1)
    })
  }
}

least_entry_signal <- function(own) {
  counts <- own$counts
  taken <- combination_roots(own$totals - outer(own$means, counts), own, own$apart)
  information <- -crossprod(rbind(taken, counts / sqrt(own$runs)))
  diag(information) <- diag(information) + counts
  least_pair(information, length(counts))
}

# As mixed_model(). The projection P of REML has P V P = P, which gives all that
# concerns the runs' own variance from Z'P Z.
entry_variances <- function(own, ratio) {
  is_random <- own$stratum > 0
  stratum <- own$stratum[is_random]
  reach <- combination_roots(own$within[, is_random, drop = FALSE], own)
  left <- own$within[is_random, is_random] - crossprod(reach)
  between <- rowsum(t(rowsum(left^2, stratum)), stratum)
  traces <- drop(rowsum(diag(left), stratum))
  across <- traces - drop(between %*% ratio)
  information <- rbind(
    c(own$residual_df - sum(ratio * (traces + across)), across),
    cbind(across, between)
  )
  sizes <- own$runs / tabulate(stratum)
  least <- c(1, (sizes / (1 + sum(ratio * sizes)))^2)
  scale <- 1 / sqrt(pmax(diag(information), least))
  shares <- lapply(seq_along(ratio), function(k) {
    tcrossprod(reach[, stratum == k, drop = FALSE])
  })
  list(
    reach = reach, scale = scale,
    shares = all_shares(diag(nrow(reach)), shares, ratio, scale),
    information = positive_eigen(information * outer(scale, scale))
  )
}

all_shares <- function(whole, shares, ratio, scale) {
  Map(`*`, c(list(whole - Reduce(`+`, Map(`*`, shares, ratio))), shares), scale)
}

# The entries have too many principal contrasts to list, so their df are those
# of the mean variance of an entry's effect.
pooled_variances <- function(own, mixed, ratio) {
  is_random <- own$stratum > 0
  means <- entry_means(own)
  shifts <- combination_roots(means, own)
  left <- means[is_random, , drop = FALSE] - crossprod(mixed$reach, shifts)
  shares <- rowsum(rowSums(left^2), own$stratum[is_random]) /
    (length(own$counts) * entry_variance(own, shifts))
  mixed$shares <-
    all_shares(matrix(1), lapply(shares, as.matrix), ratio, mixed$scale)
  mixed
}

# The `columns` with those contrasts of the entries that the strata or the other
# columns touch. The `spare` df of each term lie wholly within all blocks.
with_touched_entries <- function(columns, strata) {
  entries <- as.integer(droplevels(columns$entries))
  weights <- sqrt(tabulate(entries))
  totals <- rowsum(
    cbind(columns$matrix, columns$covariates, block_indicators(strata)), entries
  )
  found <- qr(totals / weights)
  kept <- seq_len(found$rank)[-1]
  basis <- (qr.Q(found) / weights)[entries, kept, drop = FALSE]
  is_before <- seq_len(ncol(columns$matrix)) <=
    1 + sum(columns$df[seq_len(columns$entry - 1)])
  columns$matrix <- cbind(
    columns$matrix[, is_before], basis, columns$matrix[, !is_before]
  )
  columns$df[[columns$entry]] <- length(kept)
  columns$spare <- stats::setNames(
    length(weights) - found$rank, names(columns$df)[[columns$entry]]
  )
  columns
}
