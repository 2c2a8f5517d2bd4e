#' The power to detect each term
#'
#' Gives the chance that a term's F test finds an effect of a given size, in the
#' strata of [design_strata()].
#'
#' `effect` is in standard deviations of a single run within its block. For a
#' main effect, two levels lie `effect` apart with the others midway, and the
#' power is that of the least favourable pair. An interaction has the products
#' of such patterns, and a quantitative term the coefficient `effect / 2` for
#' settings from -1 to 1. A term of several parts, such as `poly(x, 2)`, has the
#' power of its weakest. Fit quantities on that scale to get these tests.
#'
#' Each term is tested beyond all the others, in the last of the strata in which
#' it has the most df. So information between incomplete blocks is not
#' recovered. Each blocking factor adds `variance_ratio` times the variance of a
#' run. Between blocks of unequal sizes, or crossed ones that are not
#' orthogonal, the power is approximate: it uses the stratum's mean variance.
#'
#' @inheritParams as_experiment
#' @param effect Number from 0: the size of the effect.
#' @param alpha Number between 0 and 1: the level of the test.
#' @param variance_ratio Number from 0: the variance between blocks over that
#'   within. `NULL` is that of a plan or its run sheet, or else 1.
#' @return A data frame with each `term`, the `df` and `error_df` of its test,
#'   the `power`, and the `stratum`. The power is `NA` where either df is 0.
#' @family measures
#' @examples
#' cube <- expand.grid(A = 1:2, B = 1:2, C = 1:2)
#' design_power(rbind(cube, cube), ~ A * B * C)
#' design_power(npk, effect = 1.5)
#' @examplesIf requireNamespace("MASS", quietly = TRUE)
#' design_power(MASS::oats, Y ~ N * V + Error(B / V))
#' @export
design_power <- function(x, model = NULL, effect = 1, alpha = 0.05,
                         blocks = NULL, quantitative = NULL,
                         variance_ratio = NULL, plan = NULL, ...) {
  check_given()
  check_number(effect, "effect", "from 0", effect >= 0)
  check_number(alpha, "alpha", "between 0 and 1", alpha > 0 && alpha < 1)
  analysis <- planned_analysis(
    x, new_statement(model, blocks, quantitative, plan, ...)
  )
  variance_ratio <- variance_ratio %||% analysis$variance_ratio
  check_number(variance_ratio, "variance_ratio", "from 0", variance_ratio >= 0)
  tests <- term_tests(analysis, variance_ratio)
  is_tested <- tests$df > 0 & tests$error_df > 0
  power <- rep(NA_real_, length(is_tested))
  power[is_tested] <- f_power(
    tests$df[is_tested], tests$error_df[is_tested],
    (effect / 2)^2 * tests$signal[is_tested], alpha
  )
  new_frame(
    c(
      tests[c("term", "df", "error_df")], list(power = power), tests["stratum"]
    ),
    "design_power",
    effect = effect, alpha = alpha, notes = c(
      analysis$notes, describe_untested(tests),
      describe_variances(analysis$fit),
      if (any(tests$stratum != "Within")) {
        paste0("Between blocks, the variance ratio is ", variance_ratio, ".")
      }
    )
  )
}

f_power <- function(df, error_df, noncentrality, alpha) {
  critical <- stats::qf(alpha, df, error_df, lower.tail = FALSE)
  # The series of pf() stops converging, where the numerator has long been as
  # good as constant.
  is_huge <- noncentrality > 1e5
  ifelse(
    is_huge,
    stats::pchisq((noncentrality + df) / df * error_df / critical, error_df),
    1 - stats::pf(critical, df, error_df, ifelse(is_huge, 0, noncentrality))
  )
}

# Each term's `signal` is its noncentrality for coefficients of 1.
term_tests <- function(analysis, variance_ratio) {
  columns <- analysis$columns$matrix[, -1, drop = FALSE]
  model <- analysis$model
  levels <- vapply(model$variables, nlevels, 1L)[rownames(model$powers)]
  effect <- rep(seq_along(model$term), effect_sizes(model, levels))
  parts <- split_by_strata(columns / sqrt(nrow(columns)), analysis$strata)
  spectra <- lapply(lapply(parts, `[[`, "information"), positive_eigen)
  tests <- lapply(seq_along(model$terms), function(term) {
    own <- which(model$term[effect] == term)
    found <- lapply(spectra, adjusted_information, own)
    df <- vapply(found, `[[`, 1L, "df")
    stratum <- max(which(df == max(df)))
    signals <- vapply(unique(effect[own]), function(current) {
      is_part <- effect[own] == current
      least_signal(
        found[[stratum]]$information[is_part, is_part, drop = FALSE],
        levels[model$powers[, current] > 0]
      )
    }, 1)
    part <- parts[[stratum]]
    list(
      df = max(df), stratum = names(parts)[[stratum]],
      error_df = as.integer(part$df) - length(spectra[[stratum]]$values),
      signal = nrow(columns) * max(0, min(signals)) /
        (1 + variance_ratio * part$spread)
    )
  })
  c(list(term = model$terms), do.call(Map, c(list(c), tests)))
}

# Of the coefficients `own`, beyond all others. Only their combinations that are
# orthogonal to the null space can be estimated.
adjusted_information <- function(spectrum, own) {
  lost <- spectrum$null[own, , drop = FALSE]
  estimable <- positive_eigen(tcrossprod(lost))$null
  scaled <- crossprod(spectrum$vectors[own, , drop = FALSE], estimable) /
    sqrt(spectrum$values)
  list(
    df = ncol(estimable),
    information = if (ncol(estimable) > 0) {
      estimable %*% solve(crossprod(scaled), t(estimable))
    } else {
      diag(0, length(own))
    }
  )
}

# A slope has no levels, and two levels have only one pair.
least_signal <- function(information, levels) {
  levels <- levels[levels > 2]
  coefficients <- Reduce(function(product, count) {
    kronecker(unit_contrasts(count) / count, product)
  }, levels, matrix(1))
  least_pair(coefficients %*% tcrossprod(information, coefficients), levels)
}

# The least value of a quadratic form of the cells, over the products of a
# difference of two levels for each factor.
least_pair <- function(form, levels) {
  if (length(levels) == 0) {
    return(form[[1]])
  }
  if (length(levels) == 1) {
    values <- outer(diag(form), diag(form), `+`) - 2 * form
    return(min(values[upper.tri(values)]))
  }
  rest <- utils::head(levels, -1)
  cells <- matrix(seq_len(nrow(form)), prod(rest))
  min(utils::combn(ncol(cells), 2, function(pair) {
    high <- cells[, pair[[1]]]
    low <- cells[, pair[[2]]]
    least_pair(
      form[high, high] + form[low, low] - form[high, low] - form[low, high],
      rest
    )
  }))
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

describe_variances <- function(fit) {
  if (is.null(fit)) {
    return(NULL)
  }
  weights <- stats::model.weights(fit_parts(fit)$frame)
  is_general <- inherits(fit, "glmerMod") || (is.list(fit) && any(
    !is.null(fit$modelStruct$varStruct), fit[["family"]]$family != "gaussian"
  ))
  if (is_general || length(unique(weights[weights > 0])) > 1) {
    "This is for equal normal errors, not for the fit's family or weights."
  }
}

describe_power <- function(x) {
  if (!is.null(attr(x, "effect"))) {
    paste0(
      "Power for an effect of ", format(attr(x, "effect")), " standard ",
      if (attr(x, "effect") == 1) "deviation" else "deviations",
      ", at level ", format(attr(x, "alpha"))
    )
  }
}

#' @export
print.design_power <- function(x, n = 40, ...) {
  say(sprintf("%s:", describe_power(x)))
  shown <- as.data.frame(x)
  if (is.double(shown[["power"]])) shown$power <- round(shown$power, 3)
  print_rows(shown, n)
  say(attr(x, "notes"))
  invisible(x)
}
