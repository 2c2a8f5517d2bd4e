# The tests of the analysis that fit_experiment() does. The fit, the power, the
# report and a printed plan all take them from here.

# The `model` with its `columns`, the `strata` that are no terms of it, their
# variance `ratio`, and the `layout`, for a judged experiment.
new_analysis <- function(experiment, model = experiment_model(experiment)) {
  layout <- experiment$description$layout
  strata <- experiment$strata
  if (!is_stated_layout(layout)) {
    fixed <- model$terms[is_term_of(model$terms, names(experiment$blocks))]
    fixed <- unlist(lapply(lapply(fixed, as_variable), all.vars))
    fixed <- experiment$blocks[unique(as_utf8(as.character(fixed)))]
    is_fixed <- function(groups) any(vapply(fixed, determines, NA, groups))
    strata <- Filter(Negate(is_fixed), strata)
  }
  list(
    model = model, columns = analysis_columns(model, experiment$covariates),
    strata = strata, ratio = stratum_ratios(layout, names(strata)),
    layout = layout
  )
}

# Each term is tested beyond all others. The result has its `term`, the `df` and
# `error_df` of its test, its `stratum`, and the `information` on its
# coefficients. Blocks are fixed, unless they are whole plots or would take all
# of a term: then every stratum `is_random`.
term_tests <- function(analysis, ratio = analysis$ratio) {
  strata <- analysis$strata
  estimator <- if (is.null(analysis$columns$entries)) {
    dense_estimator(analysis)
  } else {
    entry_estimator(analysis$columns)
  }
  fixed <- lapply(seq(0, length(strata)), function(count) {
    estimator(strata[seq_len(count)])
  })
  # The df that a term has left, as one stratum after another is fixed.
  left <- do.call(cbind, lapply(fixed, `[[`, "df"))
  last <- ncol(left)
  is_random <- last > 1 && (length(analysis$layout$hard) > 0 ||
    any(left[, 1] > 0 & left[, last] == 0))
  used <- fixed[[last]]
  if (is_random) used <- estimator(strata, rep_len(ratio, length(strata)))
  tests <- used$tests()
  error_df <- vapply(tests, `[[`, 1, "error_df")
  error_df[used$df == 0] <- fixed[[last]]$residual_df
  home <- if (is_random) rowSums(left == left[, 1]) else rep(last, nrow(left))
  list(
    term = analysis$model$terms, df = used$df, error_df = whole_df(error_df),
    stratum = stratum_labels(strata)[home],
    information = lapply(tests, `[[`, "information"), is_random = is_random
  )
}

# A function of strata that are fixed, or random at a `ratio`. It gives the `df`
# of each term, the `residual_df` and a function for the `tests`.
dense_estimator <- function(analysis) {
  own <- term_columns(analysis$columns$df)
  columns <- analysis$columns$matrix
  has_mean <- has_intercept(analysis$model)
  tested <- unit <- identity
  if (has_mean) {
    columns <- columns[, -1, drop = FALSE]
  } else {
    sizes <- column_sizes(columns)
    columns <- t(t(columns) / sizes)
    rows <- t(t(tested_combinations(analysis$model)) / sizes)
    tested <- function(x) rows %*% x[seq_along(sizes), , drop = FALSE]
    unit <- function(x) x / sqrt(rowSums(rows^2))
  }
  columns <- cbind(columns, analysis$columns$covariates)
  runs <- nrow(columns)
  function(strata, ratio = NULL) {
    space <- block_space(if (is.null(ratio)) strata, runs)
    spectrum <- if (has_mean) {
      positive_eigen(crossprod(outside_space(columns, space)) / runs)
    } else {
      column_spectrum(outside_centred(columns, space))
    }
    contrasts <- lapply(
      own, estimable_contrasts, list(null = unit(tested(spectrum$null)))
    )
    fixed <- fixed_estimates(spectrum, runs, space$df - !has_mean)
    list(
      df = vapply(contrasts, ncol, 1L), residual_df = fixed$error_df(),
      tests = function() {
        estimates <- if (is.null(ratio)) {
          fixed
        } else {
          random_estimates(columns, fixed$root, strata, ratio, has_mean)
        }
        estimates$root <- tested(estimates$root)
        Map(term_test, own, contrasts, list(estimates))
      }
    )
  }
}

# The columns of terms with these `df`, counted after the intercept.
term_columns <- function(df) {
  term <- rep(seq_along(df), df)
  unname(split(seq_along(term), term))
}

# A basis of the combinations of the coefficients `own` that are orthogonal to
# the null space.
estimable_contrasts <- function(own, spectrum) {
  positive_eigen(tcrossprod(spectrum$null[own, , drop = FALSE]))$null
}

# A `root` of the covariance of the coefficients, and the `error_df` for the
# contrasts of any root.
fixed_estimates <- function(spectrum, runs, block_df) {
  error_df <- runs - block_df - length(spectrum$values)
  list(
    root = t(t(spectrum$vectors) / sqrt(runs * spectrum$values)),
    error_df = function(root) error_df
  )
}

# The `basis` makes the columns orthonormal.
random_estimates <- function(columns, basis, strata, ratio, has_mean) {
  if (has_mean) columns <- within_blocks(columns, list())
  fit <- mixed_model(
    cbind(if (has_mean) 1 / sqrt(nrow(columns)), columns %*% basis), strata,
    ratio
  )
  list(
    root = basis %*% fit$root[has_mean + seq_len(ncol(basis)), , drop = FALSE],
    error_df = function(root) satterthwaite_df(root, fit)
  )
}

term_test <- function(own, contrasts, estimates) {
  if (ncol(contrasts) == 0) {
    return(list(error_df = 0, information = diag(0, length(own))))
  }
  root <- crossprod(contrasts, estimates$root[own, , drop = FALSE])
  list(
    error_df = estimates$error_df(root),
    information = contrasts %*% solve(tcrossprod(root), t(contrasts))
  )
}

# Integers, as in an orthogonal layout, unless some are fractions.
whole_df <- function(df) {
  is_whole <- abs(df - round(df)) < 1e-6 * pmax(df, 1)
  if (all(is_whole)) as.integer(round(df)) else ifelse(is_whole, round(df), df)
}

# One number, or a range.
format_df <- function(df) {
  ends <- unique(round(range(df), 1))
  paste(vapply(ends, format, "", big.mark = ","), collapse = " to ")
}

# Strata whose names say what their units are.
recorded_units <- c(
  `whole plot` = "whole plots", plots = "whole plots", `repeated run` = "runs"
)

# A sentence for each stratum but the last that has terms with a test.
describe_tests_between <- function(tests) {
  rows <- which(tests$stratum != "Within" & tests$error_df > 0)
  rows <- split(rows, in_order(as.character(tests$stratum[rows])))
  unlist(Map(function(own, stratum) {
    is_plots <- !all(grepl(":", tests$term[own]))
    units <- paste(if (is_plots) "whole plots" else "groups", "of", stratum)
    sprintf(
      "Tested among the %s, with %s residual df: %s.",
      c(recorded_units[names(recorded_units) == stratum], units)[[1]],
      format_df(tests$error_df[own]), some_of(tests$term[own])
    )
  }, rows, names(rows)), use.names = FALSE)
}

describe_untested <- function(tests) {
  aliased <- tests$term[tests$df == 0]
  unchecked <- tests$term[tests$df > 0 & tests$error_df == 0]
  c(
    if (length(aliased) > 0) {
      paste0("Wholly aliased with other terms: ", some_of(aliased), ".")
    },
    if (length(unchecked) > 0) {
      paste0("No df are left for the error of ", some_of(unchecked), ".")
    }
  )
}
