#' The power to detect each term
#'
#' Gives the chance that a term's F test in [fit_experiment()] finds an effect
#' of a given size. It is for a measured response with normal errors, not for
#' choices, counts or proportions.
#'
#' `effect` is in standard deviations of a single run within its block. For a
#' main effect, two levels lie `effect` apart with the others midway, and the
#' power is that of the least favourable pair. An interaction has the products
#' of such patterns, and a quantitative term the coefficient `effect / 2` for
#' settings from -1 to 1. A term of several parts, such as `poly(x, 2)`, has the
#' power of its weakest.
#'
#' Each term is tested beyond all the others, with the quantitative factors that
#' it interacts with at the middle of their ranges. Blocks are fixed, so
#' information between incomplete blocks is not recovered.
#'
#' @section The test for curvature:
#' On a [run_sheet()] with centre runs, `model = ~ . + CenterPt` adds the test
#' of those runs against the others, which [fit_experiment()] does with the same
#' model. Its `effect` is how far the mean response at the centre lies from the
#' plane through the other runs. If those are at the ends of their ranges, that
#' is the sum of the squares' coefficients, for settings from -1 to 1. So curves
#' of opposite signs can cancel, and the test does not say which factor curves.
#' Unless `quantitative` is known, it is the factors that the centre runs have
#' midway.
#'
#' @section Whole plots:
#' If a factor is fixed in whole plots, or fixed blocks would take all of a
#' term, every stratum is random and adds `variance_ratio` times the variance of
#' a run. The test is then that of generalized least squares at this ratio, with
#' Satterthwaite's df from the expected information of REML. The df of a term's
#' contrasts are joined as in lmerTest. If the layout and the terms are
#' orthogonal, this is the test in the term's own stratum of [design_strata()].
#' Otherwise the df are fractions. A printed plan and [assess_design()] give the
#' same df.
#'
#' The fit must estimate the ratio, so the power is approximate. It is rough
#' below 3 df, and where the model leaves the strata of a small design no
#' residual df of their own. `vignette("performance")` compares it with
#' simulation.
#'
#' @section Differences from skpr:
#' `skpr::eval_design()` gives the same power for factors that are quantitative
#' or have two levels, in a design without blocks, if `effect` is its
#' `effectsize`. Otherwise the conventions differ:
#'
#' | | here | skpr 1.9 |
#' | --- | --- | --- |
#' | the default effect | 1 | 2 |
#' | three levels or more | the least favourable pair lies apart | the levels are high and low in turn, which from four levels on is easier to find |
#' | blocks that are no whole plots | fixed | random, with information between them |
#' | df with whole plots | Satterthwaite's | whole numbers by stratum, which can exceed those of `aov()` |
#'
#' @inheritParams as_experiment
#' @param effect Number from 0: the size of the effect.
#' @param alpha Number between 0 and 1: the level of the test.
#' @param variance_ratio Number from 0: the variance between blocks over that
#'   within, or a vector with one for each stratum. `NULL` is that of a plan,
#'   its run sheet or a design of skpr, or else 1.
#' @return A data frame with each `term`, the `df` and `error_df` of its test,
#'   the `power`, and the `stratum`. That is `"Within"`, unless blocks are
#'   random and some contrast of the term can only be estimated between them.
#'   The power is `NA` where either df is 0.
#' @family measures
#' @examples
#' cube <- expand.grid(A = 1:2, B = 1:2, C = 1:2)
#' design_power(rbind(cube, cube), ~ A * B * C)
#' design_power(npk, effect = 1.5)
#'
#' plan <- find_design(list(A = c(1, 3), B = c(1, 3)), 8, quantitative = TRUE)
#' design_power(run_sheet(plan, center = 3), ~ . + CenterPt, effect = 2)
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
  ratio <- check_ratios(variance_ratio, analysis)
  tests <- term_tests(analysis, ratio)
  power <- term_power(tests, analysis, effect, alpha)
  new_frame(
    c(
      tests[c("term", "df", "error_df")], list(power = power), tests["stratum"]
    ),
    "design_power",
    effect = effect, alpha = alpha, notes = c(
      analysis$notes, describe_untested(tests),
      describe_covariates(colnames(analysis$columns$covariates)),
      describe_blend_tests(analysis$model), describe_variances(analysis$fit),
      if (analysis$layout$basis == "questions") {
        "This is for a measured response, not for choices."
      },
      if (tests$is_random) {
        paste0("Between blocks, the variance ratio is ", toString(ratio), ".")
      }
    )
  )
}

term_power <- function(tests, analysis, effect, alpha) {
  is_tested <- tests$df > 0 & tests$error_df > 0
  power <- rep(NA_real_, length(is_tested))
  power[is_tested] <- f_power(
    tests$df[is_tested], tests$error_df[is_tested],
    (effect / 2)^2 * term_signals(tests, analysis)[is_tested], alpha
  )
  power
}

check_ratios <- function(ratio, analysis) {
  if (is.null(ratio)) {
    return(analysis$ratio)
  }
  strata <- names(analysis$strata)
  if (!is.numeric(ratio) || !length(ratio) %in% c(1, max(1, length(strata))) ||
    !all(is.finite(ratio) & ratio >= 0)) {
    abort_argument(c(
      "{.arg variance_ratio} must be one number from 0, or one for each \\
       stratum, not {describe(ratio)}.",
      i = if (length(strata) > 1) "The strata are {some_of(strata)}."
    ))
  }
  if (length(ratio) == 1 || is.null(names(ratio))) {
    return(unname(ratio))
  }
  if (!setequal(names(ratio), strata)) {
    abort_argument(
      "The names of {.arg variance_ratio} must be those of the strata: \\
       {some_of(strata)}."
    )
  }
  unname(ratio[strata])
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

# The noncentrality of each term's test, for coefficients of 1 in its weakest
# effect.
term_signals <- function(tests, analysis) {
  model <- analysis$model
  levels <- vapply(model$variables, nlevels, 1L)[rownames(model$powers)]
  effects <- rep(seq_along(model$term), effect_sizes(model, levels))
  unlist(Map(function(own, information) {
    if (is.function(information)) {
      return(max(0, information()))
    }
    signals <- vapply(split(seq_along(own), effects[own]), function(part) {
      is_member <- model$powers[, effects[own][part[[1]]]] > 0
      least_signal(information[part, part, drop = FALSE], levels[is_member])
    }, 1)
    max(0, min(signals))
  }, term_columns(analysis$columns$df), tests$information))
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
  if (is.double(shown[["error_df"]])) shown$error_df <- round(shown$error_df, 1)
  print_rows(shown, n)
  say(attr(x, "notes"))
  invisible(x)
}
