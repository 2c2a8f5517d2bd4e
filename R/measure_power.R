#' Power analysis: the power to detect each term
#'
#' Gives the probability that each term's F test in [fit_experiment()] detects
#' an effect of a given size. Use it to check that a design is large enough
#' before you run it. To find a sample size, use [run_sizes()] with an `effect`.
#'
#' The calculation assumes a measured response with normal errors. It does not
#' apply to choices, counts or proportions.
#'
#' @section The size of the effect:
#' `effect` is measured in standard deviations of a single run within its block.
#' If that standard deviation is 2 kg and a difference of 3 kg matters, use
#' `effect = 1.5`.
#'
#' * For a qualitative factor, the means of two levels differ by `effect`, and
#'   any other levels lie midway between them. The power is that of the least
#'   favourable pair of levels.
#' * For an interaction, the pattern of means is the product of such patterns.
#' * For a quantitative term, the coefficient is `effect / 2`, with the factors
#'   coded from -1 to 1. A linear effect thus changes the response by `effect`
#'   over the factor's range.
#' * A term with several parts, such as `poly(x, 2)`, gets the power of its
#'   weakest part.
#' * For the terms of a mixture, see [mixture_designs].
#'
#' Each term is tested after adjusting for all the others. If it interacts with
#' quantitative factors, it is tested at the middle of their ranges. Blocks are
#' fixed effects, so no information is recovered from between incomplete blocks.
#' The tests also adjust for covariates, which take one degree of freedom each.
#'
#' @section The test for curvature:
#' If a [run_sheet()] has centre runs, `model = ~ . + CenterPt` adds a test of
#' those runs against the others. [fit_experiment()] makes that test when it is
#' given the same model. Unless the quantitative factors are known or given,
#' they are taken to be those that the centre runs have midway.
#'
#' Here `effect` is the distance between the mean response at the centre and the
#' plane through the other runs. If those runs are at the ends of the ranges,
#' this distance is the sum of the quadratic coefficients in coded units.
#' Curvatures of opposite signs can therefore cancel, and the test does not say
#' which factor is curved.
#'
#' @section Split plots:
#' The blocks are random effects if a factor is constant within whole plots, or
#' if fixed blocks would absorb a term completely. Each stratum then adds
#' `variance_ratio` times the variance of a run. In `MASS::oats`, for example,
#' the variety `V` is tested between whole plots with 10 error degrees of
#' freedom, and the nitrogen `N` within them with 45.
#'
#' The test is that of generalized least squares at the given ratio. It has
#' Satterthwaite's degrees of freedom, from the expected information of REML,
#' and those of a term's contrasts are combined as in lmerTest. For a factor
#' with over 255 levels, they refer to the mean variance of its contrasts.
#'
#' If the layout and the terms are orthogonal, this is the classical test in the
#' term's own stratum of [design_strata()]. Otherwise the degrees of freedom are
#' fractional. A printed plan and [assess_design()] show the same degrees of
#' freedom.
#'
#' The real analysis must estimate the variance ratio, so the power is
#' approximate. It is rough with fewer than 3 error degrees of freedom, and in a
#' small design whose strata have no residual degrees of freedom of their own.
#' `vignette("performance")` compares it with simulation.
#'
#' @section Differences from skpr:
#' For quantitative and two-level factors in a design without blocks,
#' `skpr::eval_design()` gives the same power if its `effectsize` equals
#' `effect`. In other respects, skpr 1.9 has different conventions.
#'
#' * Its default effect is 2, and ours is 1.
#' * It sets the levels of a qualitative factor alternately high and low. With
#'   four or more levels, that is easier to detect than our least favourable
#'   pair.
#' * It treats all blocks as random and uses the information between them. We
#'   treat blocks as fixed, except in the cases above.
#' * With whole plots, it uses whole numbers of degrees of freedom for each
#'   stratum, which can exceed those of `aov()`.
#'
#' @inheritParams as_experiment
#' @param effect Number from 0: the size of the effect, in standard deviations.
#' @param alpha Number between 0 and 1: the significance level.
#' @param variance_ratio Number from 0: the variance between blocks divided by
#'   the variance within them. A vector gives a ratio for each stratum. `NULL`
#'   uses the ratio of a plan, of its run sheet or of a design of skpr, and
#'   otherwise 1.
#' @return A data frame with a row for each `term`. It gives the `df` and
#'   `error_df` of the test, its `power` and its `stratum`. The stratum is
#'   `"Within"`, unless the blocks are random and some contrast of the term can
#'   be estimated only between them. The power is `NA` if `df` or `error_df`
#'   is 0.
#' @family measures
#' @concept sample size
#' @concept effect size
#' @concept curvature test
#' @concept Satterthwaite
#' @examples
#' # Two replicates of a full factorial.
#' cube <- expand.grid(A = 1:2, B = 1:2, C = 1:2)
#' design_power(rbind(cube, cube), ~ A * B * C)
#'
#' # A trial in blocks, and a larger effect.
#' design_power(npk, effect = 1.5)
#'
#' # The test for curvature, with three centre runs.
#' plan <- find_design(list(A = c(1, 3), B = c(1, 3)), 8, quantitative = TRUE)
#' design_power(run_sheet(plan, center = 3), ~ . + CenterPt, effect = 2)
#' @examplesIf requireNamespace("MASS", quietly = TRUE)
#' # A split plot, with the varieties on whole plots.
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
  if (is.double(shown[["power"]])) shown$power <- format_places(shown$power, 3)
  if (is.double(shown[["error_df"]])) shown$error_df <- round(shown$error_df, 1)
  print_rows(shown, n)
  say(attr(x, "notes"))
  invisible(x)
}
