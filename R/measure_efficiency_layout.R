# The efficiency of a model beside blocks, whole plots and covariates.

# For `columns` as from analysis_columns(). The result has the `root` of
# new_efficiency(), with any intercept, which is for the average unit.
layout_efficiency <- function(columns, blocks = list(), layout = NULL,
                              is_random = length(layout$hard) > 0) {
  ratio <- if (is_random && length(blocks) > 0) {
    stratum_ratios(layout, names(blocks))
  }
  result <- if (!is.null(columns$entries)) {
    entry_efficiency(
      columns, blocks, if (!is.null(ratio)) rep_len(ratio, length(blocks))
    )
  } else {
    dense_efficiency(columns, blocks, ratio)
  }
  names <- paste(names(blocks), collapse = " and ")
  result$notes <- c(
    if (!is.null(ratio)) {
      paste0(
        "This allows for ", names, " as random, with a variance ratio of ",
        toString(ratio), ". The residual df are those of all strata together."
      )
    } else if (length(blocks) > 0) {
      paste0("These are efficiencies within blocks (", names, ").")
    },
    describe_covariates(colnames(columns$covariates))
  )
  result
}

dense_efficiency <- function(columns, blocks, ratio) {
  fixed <- fixed_nuisance(columns, blocks, ratio)
  if (isTRUE(columns$is_unscaled)) {
    result <- unscaled_efficiency(columns, fixed$remove)
  } else if (is.null(fixed$intercept)) {
    columns$matrix <- fixed$remove(columns$matrix)
    result <- matrix_efficiency(columns, TRUE)
  } else {
    own <- columns$matrix[, -1, drop = FALSE]
    columns$matrix <- fixed$remove(own)
    result <- matrix_efficiency(columns, TRUE)
    # The intercept is a weighted mean of the response less the effects at that
    # mean of the runs, and those two are uncorrelated.
    result$root <- rbind(
      c(fixed$intercept$root, -fixed$intercept$means(own) %*% result$root),
      cbind(0, result$root)
    )
    result$parameters <- result$parameters + 1L
    result$rank <- result$rank + 1L
    result$residual_df <- result$residual_df - 1L
  }
  result$residual_df <- result$residual_df - fixed$df
  result
}

# Fixed blocks and covariates: the `df` that they take, a function to `remove`
# them from columns, which whitens those for random blocks, and what is needed
# of the `intercept`, if that goes with them.
fixed_nuisance <- function(columns, blocks, ratio) {
  runs <- nrow(columns$matrix)
  covariates <- columns$covariates
  is_unscaled <- isTRUE(columns$is_unscaled)
  whiten <- if (is.null(ratio)) identity else whitener(blocks, ratio)
  if (is.null(covariates) && (length(blocks) == 0 || !is.null(ratio))) {
    return(list(df = 0L, remove = whiten))
  }
  if (is.null(ratio)) {
    space <- block_space(blocks, runs, covariates)
    outside <- if (is_unscaled) outside_centred else outside_space
    return(list(
      df = space$df - 1L, remove = function(own) outside(own, space),
      intercept = list(root = 1 / sqrt(runs), means = colMeans)
    ))
  }
  found <- qr(whiten(cbind(if (!is_unscaled) 1, covariates)))
  weights <- qr.coef(found, qr.Q(found))[1, ]
  list(
    df = found$rank - !is_unscaled,
    remove = function(own) qr.resid(found, whiten(own)),
    intercept = list(
      root = sqrt(sum(weights^2)),
      means = function(own) qr.coef(found, whiten(own))[1, ]
    )
  )
}

describe_covariates <- function(names) {
  if (length(names) > 0) {
    paste0("Covariates, whose slopes are removed: ", some_of(names), ".")
  }
}
