#' D-, A- and I-efficiency of a design for a model
#'
#' Says whether a design can estimate each term of a model, and how precisely,
#' compared with an orthogonal design of the same size. It also gives the
#' average prediction variance and the residual degrees of freedom. Use it to
#' check a design against the model that you intend to fit. To compare several
#' designs, use [compare_efficiency()].
#'
#' @section D- and A-efficiency:
#' Let \eqn{X} be the model matrix, with \eqn{n} runs and \eqn{p} columns
#' including the intercept, and let \eqn{M = X'X / n}. Then
#' \deqn{D = \det(M)^{1/p}, \qquad A = p / \mathrm{tr}(M^{-1}).}{D = det(M)^(1/p),  A = p / tr(M^-1).}
#'
#' A qualitative factor with \eqn{s} levels has \eqn{s - 1} orthogonal
#' contrasts, each with a mean square of 1 over the levels. The results do not
#' depend on the choice of these contrasts, or on the order of the levels. A
#' quantitative factor is coded from -1 to 1, and its powers are the plain
#' powers of the coded values. An interaction has the products of these columns.
#' As in [stats::lm()], it also takes over the columns of missing lower terms of
#' qualitative factors: in `~ A + A:B`, the interaction includes `B`.
#'
#' D and A are 1 if the columns are orthogonal and the quantitative factors are
#' run only at their ends, as in a two-level full factorial. They are 0 if the
#' model cannot be fitted; singular values of \eqn{X / \sqrt{n}}{X / sqrt(n)}
#' below `1e-9` count as 0. A quadratic term is never orthogonal to the
#' intercept, so a quadratic model stays far below 1 in every design. Therefore
#' compare different designs for one model, and not different models.
#'
#' A model without an intercept is not coded; see [mixture_designs].
#'
#' @section Average prediction variance:
#' I is the mean of \eqn{f(x)' (nM)^{-1} f(x)} over the design region, where
#' \eqn{f(x)} is the row of the model matrix for the point \eqn{x}. Its unit is
#' the variance of one run, so lower is better, and doubling every run halves
#' it. It is computed from exact moments, and is `Inf` if the model cannot be
#' fitted. [prediction_variance()] gives the variance point by point.
#'
#' In the region, a quantitative factor is uniform between its lowest and
#' highest settings, and all levels of a qualitative factor are equally likely.
#' For a central composite design, the region thus reaches to the axial points.
#' Use [compare_efficiency()] to judge several designs over one region.
#'
#' A plan and its run sheet have the region that was planned. Factors that
#' appear in `exclude` are uniform over their allowed combinations, and the
#' earlier runs in `keep` do not widen the region. For a plan of
#' [select_runs()], the region is the candidate set. If the file of its run
#' sheet could not store the candidates, I is `NA` unless you give the `plan`.
#'
#' @section Blocks, whole plots and covariates:
#' D, A and I allow for the layout if you state it, as in `blocks = "block"`.
#' They also do so for a plan that has a model, and for its run sheet; they then
#' agree with the plan's `D` and `value`. Other blocks, such as the guessed ones
#' of `design_efficiency(npk)`, are ignored, and a note names them. For a plan
#' without a model, that note also gives D within the blocks.
#'
#' With fixed blocks \eqn{Z}, the information matrix is
#' \eqn{M = X'(I - P_Z)X / n}, without the intercept. A prediction is the mean
#' over all blocks, weighted by their sizes. If a factor is constant within
#' whole plots, \eqn{M = X'V^{-1}X / n} with \eqn{V = I + \eta ZZ'}. Here
#' \eqn{\eta} is the plan's `variance_ratio`, or else 1. A block column that is
#' a term of the model, as in `~ block + N`, is treated like any other factor.
#'
#' A column is a covariate if you name it in both `blocks` and `quantitative`,
#' or if it is a covariate of the plan. Its linear effect is removed in the same
#' way as fixed blocks are, also in a split plot. Predictions are made at its
#' mean.
#'
#' @section Fitted models:
#' If `x` is a fit of `lm()`, `aov()`, `glm()` or `rsm()` and you give no
#' `model`, the fit's own model matrix is judged, including its covariates, in
#' the runs that it used. The rank and the residual degrees of freedom agree
#' with the fit, or a note says why they do not. Weights are ignored, except
#' that a run with weight 0 is left out. For a fit of nlme or lme4, the fixed
#' terms are judged, and [design_strata()] shows the strata.
#'
#' The region of a fit is the range of its data. I is `NA` if the model cannot
#' be written in contrasts and plain powers, as with `log(x)`, a spline, or a
#' slope without an intercept.
#'
#' @inheritParams as_experiment
#' @return A list that prints as a report. `as.data.frame()` gives its `terms`.
#'
#'   * `D` and `A` are the efficiencies, from 0 to 1.
#'   * `I` is the average prediction variance.
#'   * `parameters` is \eqn{p}, and `rank` is the rank of \eqn{X}.
#'   * `residual_df` is the number of runs minus the rank.
#'   * `notes` says which layout was allowed for. It also names any ignored
#'     blocks, the terms confounded with them, and interactions that lack their
#'     lower terms.
#'   * `terms` is a data frame with each `term`, its `df`, its `estimable_df`
#'     and its `efficiency`.
#'
#'   `estimable_df` is the amount by which the rank falls without the term. A
#'   term's efficiency is its `df` divided by the trace of its block of
#'   \eqn{M^{-1}}, or of a generalized inverse. It is 0 unless the whole term is
#'   estimable. For a balanced two-level factor, it is the reciprocal of the
#'   variance inflation factor.
#' @family measures
#' @concept D-efficiency
#' @concept A-efficiency
#' @concept estimability
#' @concept variance inflation
#' @concept information matrix
#' @examples
#' # An orthogonal array that has lost one run.
#' design <- example_designs("oa18")$F1[1:4]
#' design_efficiency(design[-1, ])
#'
#' # Can the whole array estimate an interaction too?
#' design_efficiency(design, ~ . + X1:X2)
#'
#' # N:P:K is confounded with blocks, so it is not estimable.
#' design_efficiency(npk, ~ block + N * P * K)
#'
#' # A quantitative factor, and a fitted model.
#' design_efficiency(ToothGrowth, len ~ supp * poly(dose, 2))
#' design_efficiency(lm(mpg ~ wt * factor(am), mtcars))
#' @export
design_efficiency <- function(x, model = NULL, quantitative = NULL,
                              blocks = NULL, plan = NULL, ...) {
  check_given()
  statement <- new_statement(model, blocks, quantitative, plan, ...)
  experiment <- read_experiment(x, statement)
  result <- if (experiment$uses_fit && is.null(statement$layout)) {
    fit_efficiency(experiment)
  } else {
    model_efficiency(experiment)
  }
  inform_lines(result$notes)
  result
}

model_efficiency <- function(experiment) {
  description <- experiment$description
  layout <- description$layout
  experiment <- explain_coding(judged_experiment(model_only(experiment)), TRUE)
  model <- experiment_model(experiment)
  names <- names(model$variables)
  groups <- Filter(function(own) max(own) > 1, experiment$groups)
  is_laid_out <- layout$basis %in% c("planned", "stated") &&
    length(groups) > 0 && !any(names(layout$blocks) %in% names)
  positions <- effect_factors(powers_by_factor(model$powers, names))
  columns <- function() analysis_columns(model, experiment$covariates)
  region <- model_region(experiment, model)
  result <- if (is_laid_out) {
    layout_efficiency(columns(), groups, layout)
  } else if (is_by_contrasts(experiment, model, region)) {
    design <- pack_design(new_frame(model$variables, "coded_design"))
    efficiency_of(design, stats::setNames(positions, model$terms), TRUE)
  } else {
    layout_efficiency(columns())
  }
  result <- with_average_variance(result, model, region)
  is_blocked_plan <- all(
    description$basis == "plan", !is_laid_out, length(groups) > 0,
    is.null(experiment$statement$model)
  )
  result$notes <- c(
    describe_margins(model), result$notes,
    describe_constant_sum(experiment$design, model),
    if (is.na(result$I)) region$unknown,
    if (!is_laid_out) describe_model_blocks(experiment, positions, model),
    if (is_blocked_plan) {
      within <- layout_efficiency(columns(), groups, layout)$D
      paste0("Within the plan's blocks, D is ", format_efficiency(within), ".")
    }
  )
  result
}

# Whether the core can make the model's columns from the cells, row by row.
is_by_contrasts <- function(experiment, model, region) {
  is_orthonormal(region) && !anyDuplicated(model$term) &&
    fits_in_bytes(model$variables) && length(experiment$covariates) == 0
}

# Columns that the model leaves out need not be usable, nor explained.
model_only <- function(experiment) {
  formula <- experiment$description$model
  if (is.null(formula)) {
    return(experiment)
  }
  names <- names(experiment$columns)
  has_dot <- "." %in% all.vars(experiment$statement$model %||% formula)
  experiment$named <- union(
    experiment$named, which(!has_dot | names %in% all.vars(formula))
  )
  dot <- names(experiment$description$factors)
  with_factors(experiment, model_factors(formula, dot))
}

# What the blocks that the model lacks would take from its terms.
describe_model_blocks <- function(experiment, terms, model) {
  if (length(experiment$blocks) == 0) {
    return(character())
  }
  # Shares are of all contrasts, which say little of a slope.
  slopes <- rownames(model$powers) %in% model$quantitative
  is_qualitative <- colSums(model$powers * slopes) == 0
  order <- max(lengths(terms))
  design <- experiment$design
  blocks <- compared_groups(experiment, only_blocks = TRUE)
  found <- block_confounding(design, blocks, order, 1e9)
  sets <- lapply(found$rows$effect, cpp_factors_in_sets, names = names(design))
  is_term <- set_keys(sets) %in% set_keys(terms[is_qualitative])
  c(
    paste0(
      "The model has no term for ", some_of(names(experiment$blocks)),
      "; add one to allow for the blocks."
    ),
    describe_confounding(found$rows[is_term, ], found$orders, order, NULL)
  )
}

# `terms` holds the positions of each term's factors, under its label.
efficiency_of <- function(design, terms, has_root = FALSE) {
  found <- cpp_design_efficiency(design, terms)
  new_efficiency(found, names(terms), design$runs, 1 + sum(found$df), has_root)
}

# `columns` is as from model_matrix().
matrix_efficiency <- function(columns, has_root = FALSE) {
  found <- cpp_matrix_efficiency(columns$matrix, columns$df)
  new_efficiency(
    found, names(columns$df), nrow(columns$matrix), ncol(columns$matrix),
    has_root
  )
}

# The `root` times its transpose is the covariance of the coefficients.
new_efficiency <- function(found, labels, runs, parameters, has_root) {
  result <- structure(
    list(
      D = found$D, A = found$A, parameters = as.integer(parameters),
      rank = found$rank, residual_df = runs - found$rank,
      terms = new_frame(list(
        term = labels, df = as.integer(found$df),
        estimable_df = found$estimable_df, efficiency = found$efficiency
      ))
    ),
    class = "design_efficiency"
  )
  if (has_root) result$root <- found$root
  result
}

# With I in place of the root. The `region` is NULL if there is none.
with_average_variance <- function(result, model, region) {
  root <- result$root
  entries <- result$entries$variance %||% 0
  result[c("root", "entries")] <- NULL
  result$I <- entries + if (result$rank < result$parameters) {
    Inf
  } else if (is.null(region) || !is.null(region$unknown)) {
    NA_real_
  } else if (is_orthonormal(region)) {
    sum(root^2)
  } else if (!is.null(region$candidates)) {
    mean(point_variances(root, candidate_variables(region), model))
  } else {
    sum(root * (region_moments(without_entry(model), region) %*% root))
  }
  result
}

#' @export
print.design_efficiency <- function(x, n = 15, ...) {
  say(
    "The model of ", count_of(nrow(x$terms), "term"), ": ",
    if (has_intercept(x) || x$D == 0) {
      describe_efficiency(x)
    } else {
      paste0(
        "D = ", format_criterion(x$D, x), ", A = ", format_criterion(x$A, x),
        ", ", big(x$residual_df), " residual df. Without an intercept, D and ",
        "A depend on the units, and only compare designs."
      )
    }
  )
  if (isTRUE(is.finite(x[["I"]]))) {
    say("Average prediction variance (I): ", format(x$I, digits = 3), ".")
  }
  say(x$notes)
  rows <- x$terms
  lost <- rows$term[rows$estimable_df < rows$df]
  if (length(lost) > 0) say("Not wholly estimable: ", some_of(lost), ".")
  if (nrow(rows) > check_shown(n)) {
    say("The least efficient terms first:")
    rows <- rows[order(signif(rows$efficiency, 9)), ]
  }
  rows$efficiency <- format_criterion(rows$efficiency, x)
  print_rows(rows, n)
  invisible(x)
}

# Without an intercept, D and A have units, and 1 is no bound.
format_criterion <- function(values, model) {
  if (has_intercept(model)) {
    return(format_efficiency(values))
  }
  format(values, digits = 3)
}

#' @export
as.data.frame.design_efficiency <- function(x, ...) x$terms
