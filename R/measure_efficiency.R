#' Can a model be fitted, and how efficiently?
#'
#' Says which terms of a model the design can estimate, how precisely beside an
#' orthogonal design of as many runs, how well it predicts, and how many degrees
#' of freedom are left.
#'
#' A qualitative factor with \eqn{s} levels has \eqn{s - 1} contrasts,
#' orthogonal and of mean square 1 over its levels. A quantitative one has its
#' settings scaled to run from -1 to 1, and the plain powers of those. An
#' interaction has the products and, as in [stats::lm()], the columns of those
#' lower terms of its qualitative factors that the model lacks. With \eqn{X} the
#' \eqn{p} columns of the intercept and the terms, and \eqn{M = X'X / n},
#' \deqn{D = \det(M)^{1/p}, \qquad A = p / \mathrm{tr}(M^{-1}).}
#' Both are 1 if the model's columns are orthogonal and quantities take only
#' their ends, and 0 if the model cannot be fitted.
#' Nothing depends on which such contrasts are taken, or how levels are
#' numbered. Singular values of \eqn{X / \sqrt{n}} below `1e-9` count as 0.
#' Squares are never orthogonal to the intercept, so a model with them stays far
#' below 1 in any design: compare designs, not models.
#'
#' @section Average prediction variance:
#' I is the mean of \eqn{f(x)' (nM)^{-1} f(x)} over the region, where \eqn{f(x)}
#' holds the model's columns at the point \eqn{x}. It is in variances of one
#' run, so less is better, and more runs lower it. It comes from exact moments,
#' and is `Inf` if the model cannot be fitted. [prediction_variance()] gives the
#' variance point by point.
#'
#' In the region, a quantitative factor is uniform between its extreme settings,
#' and the levels of a qualitative one are equally likely. A plan and its run
#' sheet have the region that was planned: the factors of an `exclude` are
#' uniform over their allowed combinations, and kept runs do not widen it. The
#' extreme settings of a central composite design are its axial points, so use
#' [compare_efficiency()] to judge several designs on one region.
#'
#' @section Layouts:
#' D, A and I allow for a layout that `model` or `blocks` states, and for that
#' of a plan with a model or of its run sheet, whose `D` and `value` they then
#' are. Other blocks are ignored and named in a note, which for a plan also
#' gives D within them.
#'
#' With blocks \eqn{Z}, \eqn{M = X'(I - P_Z)X / n} without the intercept, and a
#' prediction is the mean of those in all blocks, weighted by their sizes. Where
#' a factor is fixed in whole plots, \eqn{M = X'V^{-1}X / n} for
#' \eqn{V = I + \eta ZZ'}, with the plan's `variance_ratio` \eqn{\eta}, or else
#' 1. A `model` that has a block column as a term takes it as any other instead.
#'
#' @section Fitted models:
#' Without `model`, a fit of `lm()`, `aov()`, `glm()` or `rsm()` is judged by
#' all its own columns, covariates included, in the runs that it used. The rank
#' and the residual df are the fit's own, or a note says why not. Weights count
#' only where they are 0. A fit of nlme or lme4 is judged by its fixed terms;
#' [design_strata()] has its strata.
#'
#' The region of a fit is that of its data. It has none, and I is `NA`, if
#' contrasts and plain powers of its variables would be another model, as with
#' `log(x)`, a spline, or a slope without an intercept.
#'
#' @inheritParams as_experiment
#' @return A list that prints as a report. `as.data.frame()` gives its `terms`.
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `D`, `A` | the efficiencies, from 0 to 1 |
#'   | `I` | the average prediction variance |
#'   | `parameters`, `rank` | \eqn{p}, and the rank of \eqn{X} |
#'   | `residual_df` | the runs less the rank |
#'   | `notes` | in words: blocks that the model lacks, and the terms that they hide; interactions without their lower terms; the layout that was allowed for |
#'   | `terms` | a data frame: each `term`, its `df`, the `estimable_df` by which the rank falls without it, and its `efficiency` |
#'
#'   A term's efficiency is its `df` over the trace of its block of
#'   \eqn{M^{-1}}, or of a generalized inverse. It is 0 unless all of the term is
#'   estimable.
#' @family measures
#' @examples
#' design <- example_designs("oa18")$F1[1:4]
#' design_efficiency(design[-1, ])
#' design_efficiency(design, ~ . + X1:X2)
#' design_efficiency(npk, ~ block + N * P * K)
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
  design <- new_frame(model$variables, "coded_design")
  result <- if (is_laid_out) {
    layout_efficiency(columns(), groups, layout)
  } else if (is_orthonormal(region) && !anyDuplicated(model$term) &&
    fits_in_bytes(design) && length(experiment$covariates) == 0) {
    efficiency_of(
      pack_design(design), stats::setNames(positions, model$terms), TRUE
    )
  } else {
    layout_efficiency(columns())
  }
  result <- with_average_variance(result, model, region)
  is_blocked_plan <- description$basis == "plan" && !is_laid_out &&
    length(groups) > 0 && is.null(experiment$statement$model)
  result$notes <- c(
    describe_margins(model), result$notes,
    if (result$rank < result$parameters) {
      describe_constant_sum(experiment$design, model)
    },
    if (is.na(result$I)) region$unknown,
    if (!is_laid_out) describe_model_blocks(experiment, positions, model),
    if (is_blocked_plan) {
      within <- layout_efficiency(columns(), groups, layout)$D
      paste0("Within the plan's blocks, D is ", format_efficiency(within), ".")
    }
  )
  result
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
  sprintf("%.3g", values)
}

#' @export
as.data.frame.design_efficiency <- function(x, ...) x$terms
