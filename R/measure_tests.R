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
    model = model, columns = model_matrix(model$variables, model),
    strata = strata, ratio = stratum_ratios(layout, names(strata)),
    layout = layout
  )
}

# Each term is tested beyond all others. The result has its `term`, the `df` and
# `error_df` of its test, its `stratum`, and the `information` on its
# coefficients. Blocks are fixed, unless they are whole plots or would take all
# of a term: then every stratum `is_random`.
term_tests <- function(analysis, ratio = analysis$ratio) {
  columns <- analysis$columns$matrix[, -1, drop = FALSE]
  strata <- analysis$strata
  own <- term_columns(analysis)
  spaces <- nested_spaces(strata, nrow(columns))
  spectra <- lapply(spaces, function(space) {
    positive_eigen(crossprod(outside_space(columns, space)) / nrow(columns))
  })
  estimable <- lapply(spectra, function(spectrum) {
    lapply(own, estimable_contrasts, spectrum)
  })
  # The df that a term has left, as one stratum after another is fixed.
  left <- do.call(cbind, lapply(estimable, vapply, ncol, 1L))
  last <- ncol(left)
  is_random <- last > 1 && (length(analysis$layout$hard) > 0 ||
    any(left[, 1] > 0 & left[, last] == 0))
  used <- if (is_random) 1 else last
  within <- fixed_estimates(spectra[[last]], nrow(columns), spaces[[last]]$df)
  estimates <- if (is_random) {
    random_estimates(columns, spectra[[1]], strata, ratio)
  } else {
    within
  }
  tests <- Map(function(own, contrasts) {
    if (ncol(contrasts) == 0) {
      list(error_df = within$error_df(), information = diag(0, length(own)))
    } else {
      term_test(own, contrasts, estimates)
    }
  }, own, estimable[[used]])
  home <- if (is_random) rowSums(left == left[, 1]) else rep(last, length(own))
  list(
    term = analysis$model$terms, df = left[, used],
    error_df = whole_df(vapply(tests, `[[`, 1, "error_df")),
    stratum = stratum_labels(strata)[home],
    information = lapply(tests, `[[`, "information"), is_random = is_random
  )
}

# The columns of each term, counted after the intercept.
term_columns <- function(analysis) {
  term <- rep(seq_along(analysis$columns$df), analysis$columns$df)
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

random_estimates <- function(columns, spectrum, strata, ratio) {
  basis <- fixed_estimates(spectrum, nrow(columns), 1)$root
  centred <- within_blocks(columns, list())
  fit <- mixed_model(
    cbind(1 / sqrt(nrow(columns)), centred %*% basis), strata,
    rep_len(ratio, length(strata))
  )
  list(
    root = basis %*% fit$root[-1, , drop = FALSE],
    error_df = function(root) satterthwaite_df(root, fit)
  )
}

term_test <- function(own, contrasts, estimates) {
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
