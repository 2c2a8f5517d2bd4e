# A model with a factor of many levels: the entries of a trial. Their indicators
# are orthogonal, so they are absorbed, and all matrices have a row for each of
# the other columns: those of the terms, the covariates and the blocks.

# The equations of these columns, with the blocks fixed or random at `ratio`.
#
# `counts`   The runs of each entry that has any.
# `scale`    Multiplies a column, so that random effects have variance 1.
# `totals`   The columns' sums for each entry.
# `within`   Their products within entries, and `solved` the factor of that.
# `apart`    The factor of their products about the mean, without the entries.
# `nuisance` That of the blocks and covariates alone.
# `stratum`  The number of a column's random stratum, or 0.
entry_equations <- function(columns, blocks, ratio = NULL) {
  entries <- as.integer(droplevels(columns$entries))
  runs <- length(entries)
  is_random <- !is.null(ratio)
  if (!is_random) blocks <- finest_blocks(blocks)
  sizes <- vapply(blocks, max, 1)
  dense <- cbind(columns$matrix[, -1, drop = FALSE], columns$covariates)
  check_decomposable(runs, sum(sizes) + ncol(dense), sum(sizes))
  sums_in <- function(groups) {
    do.call(rbind, c(list(t(rowsum(dense, groups))), lapply(
      blocks, function(own) {
        cells <- own + max(own) * (groups - 1L)
        matrix(tabulate(cells, max(own) * max(groups)), max(own))
      }
    )))
  }
  products <- do.call(cbind, c(
    list(do.call(rbind, c(
      list(crossprod(dense)), lapply(blocks, rowsum, x = dense)
    ))),
    lapply(blocks, sums_in)
  ))
  stratum <- rep(c(0, seq_along(blocks)), c(ncol(dense), sizes)) * is_random
  own <- list(
    counts = tabulate(entries), totals = unname(sums_in(entries)), runs = runs,
    stratum = stratum, scale = sqrt(c(1, ratio))[stratum + 1],
    terms = seq_len(ncol(columns$matrix) - 1),
    has_mean = is.null(columns$covariates) && (is_random || length(sizes) == 0)
  )
  own$means <- rowSums(own$totals) / runs
  own$within <- products -
    tcrossprod(own$totals / rep(sqrt(own$counts), each = length(stratum)))
  centred <- products - runs * tcrossprod(own$means)
  factor_of <- function(products, used) {
    products <- products * tcrossprod(own$scale)
    diag(products) <- diag(products) + (stratum > 0)
    pivoted_factor(products, used, 1e-9 * runs)
  }
  own$nuisance <- factor_of(
    if (own$has_mean) products else centred,
    setdiff(seq_along(stratum), own$terms)
  )
  used <- c(own$terms, own$nuisance$kept)
  own[c("solved", "apart")] <-
    lapply(list(own$within, centred), factor_of, used)
  own$residual_df <-
    runs - length(own$counts) - length(own$solved$kept) + sum(stratum > 0)
  own
}

# Cholesky's factor for the rows of those `used` that are `kept`, as they add to
# the others, and an orthonormal basis of the `null` space.
pivoted_factor <- function(products, used, tolerance) {
  rank <- 0
  upper <- products[used, used, drop = FALSE]
  if (any(diag(upper) > tolerance)) {
    upper <- suppressWarnings(chol(upper, pivot = TRUE, tol = tolerance))
    rank <- attr(upper, "rank")
    used <- used[attr(upper, "pivot")]
  }
  is_kept <- seq_along(used) <= rank
  found <- list(
    kept = used[is_kept], upper = upper[is_kept, is_kept, drop = FALSE],
    log_det = 2 * sum(log(diag(upper)[is_kept]))
  )
  null <- matrix(0, nrow(products), sum(!is_kept))
  null[used[!is_kept], ] <- diag(sum(!is_kept))
  if (rank > 0) {
    null[found$kept, ] <-
      -backsolve(found$upper, upper[is_kept, !is_kept, drop = FALSE])
  }
  c(found, list(null = if (ncol(null) > 0) qr.Q(qr(null)) else null))
}

# The products of the result's columns are the covariances of these
# `combinations` of the coefficients.
combination_roots <- function(combinations, own, factor = own$solved) {
  rows <- factor$kept
  combinations <- combinations[rows, , drop = FALSE] * own$scale[rows]
  if (length(rows) == 0) {
    return(combinations)
  }
  backsolve(factor$upper, combinations, transpose = TRUE)
}

term_roots <- function(own) {
  t(combination_roots(diag(1, length(own$scale), length(own$terms)), own))
}

# The columns' means for each entry, about the mean of those.
entry_means <- function(own) {
  means <- own$totals / rep(own$counts, each = nrow(own$totals))
  means - rowMeans(means)
}

# The mean variance of an entry's effect. The `shifts` are the roots of what the
# other columns add to it.
entry_variance <- function(own, shifts) {
  count <- length(own$counts)
  (sum(1 / own$counts) * (1 - 1 / count) + sum(shifts^2)) / count
}

# For each term but the entries: its columns, and its estimable contrasts.
other_terms <- function(columns, own) {
  terms <- term_columns(columns$df[-columns$entry])
  list(
    columns = terms,
    contrasts = lapply(terms, estimable_contrasts, own$solved)
  )
}

entry_df <- function(columns, own) {
  as.integer(append(
    vapply(other_terms(columns, own)$contrasts, ncol, 1L),
    length(own$counts) - 1 + length(own$solved$kept) - length(own$apart$kept),
    columns$entry - 1
  ))
}

# As layout_efficiency(). The `root` is for the mean and the other terms, and
# `entries` has what a prediction for one entry adds.
entry_efficiency <- function(columns, blocks, ratio) {
  own <- entry_equations(columns, blocks, ratio)
  count <- length(own$counts)
  shifts <- combination_roots(entry_means(own), own)
  average <- replace(own$means * (own$stratum == 0), own$terms, 0) -
    own$totals %*% (1 / own$counts) / count
  root <- rbind(t(combination_roots(average, own)), term_roots(own))
  root <- cbind(c(sqrt(sum(1 / own$counts)) / count, 0 * own$terms), root)
  variances <- rowSums(root^2)
  traces <- own$runs * append(
    vapply(term_columns(columns$df[-columns$entry]), function(term) {
      sum(variances[term + 1])
    }, 1),
    entry_variance(own, shifts), columns$entry - 1
  )
  df <- unname(columns$df)
  estimable <- entry_df(columns, own)
  counted <- sum(df) + own$has_mean
  log_det <- count * log(count) + sum(log(own$counts)) + own$solved$log_det -
    own$nuisance$log_det - (!own$has_mean) * log(own$runs)
  is_sound <- all(estimable == df)
  rounded <- function(x) ifelse(abs(x - 1) < 1e-11, 1, x)
  total <- sum(traces) + own$has_mean * own$runs * variances[[1]]
  result <- new_efficiency(list(
    D = is_sound * rounded(exp(log_det / counted) / own$runs),
    A = is_sound * rounded(counted / total),
    rank = count + length(own$solved$kept) - length(own$nuisance$kept),
    df = df, estimable_df = estimable, root = root,
    efficiency = ifelse(estimable == df, rounded(df / traces), 0)
  ), names(columns$df), own$runs, 1 + sum(df), TRUE)
  result$residual_df <- as.integer(own$residual_df)
  result$entries <- list(
    variance = entry_variance(own, shifts), counts = own$counts, shifts = shifts
  )
  result
}

# The variance at points with these other `columns`, for these `entries`.
entry_predictions <- function(found, columns, entries) {
  own <- found$entries
  roots <- columns %*% found$root[, -1, drop = FALSE]
  1 / own$counts[entries] +
    colSums((t(roots) - own$shifts[, entries, drop = FALSE])^2)
}
