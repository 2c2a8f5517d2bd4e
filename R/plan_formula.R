#' Model formula for analysing a plan
#'
#' Gives the formula with which to analyse the [run_sheet()] of a plan, if you
#' want to call the fitting function yourself. The formula suits [stats::aov()]
#' and [stats::lm()] or, if the plan has whole plots, `lme4::lmer()`.
#'
#' It holds the plan's blocks, its covariates as linear terms, and the terms of
#' its model. A plan without a model gets its main effects. In a model without
#' an intercept, fixed blocks come last, so that `lm()` gives `NA` for a block
#' and not for a component of a mixture.
#'
#' A qualitative factor whose levels are numbers is put in `factor()`, as in
#' `y ~ factor(Heat) + Tin`. A centre run would then count as one more level. So
#' if the sheet will have centre runs, name the `quantitative` factors in
#' [find_design()], and add the term `CenterPt` to test for curvature.
#'
#' Quantitative factors are in their own units. If the model has quadratic terms
#' or interactions, a linear effect is then tested where the factors are 0, such
#' as at a temperature of 0 degrees. [fit_experiment()] tests it at the middle
#' of the ranges, which is the test that [design_power()] describes.
#'
#' @param x A result of [find_design()] or [assign_blocks()].
#' @param response String: the name of the response. `NULL` means `y`.
#' @param ... Must be empty.
#' @return A formula.
#' @family planning
#' @examples
#' plan <- find_design(list(Variety = 1:7), 21, blocks = 7)
#' formula(plan, response = "Yield")
#' @export
formula.design_plan <- function(x, response = NULL, ...) {
  check_no_dots(...)
  taken <- c(names(x$design), names(x[["units"]]))
  response <- response %||% unused_names("y", taken)
  if (!rlang::is_string(response) || response %in% c("", taken)) {
    abort_argument(
      "{.arg response} must be a new column name, not {describe(response)}."
    )
  }
  labels <- lapply(plan_factors(x), levels)
  right <- parse_model(x$model %||% ~., names(labels), labels, x$quantitative)
  columns <- as.list(x$design[plan_blocks(x)])
  blocks <- names(outer_first(Filter(function(own) nlevels(own) > 1, columns)))
  # Labels that are numbers come back from a file as numbers.
  is_coded <- vapply(x$design, function(column) is_numbers(levels(column)), NA)
  coded <- setdiff(names(x$design)[is_coded], x$quantitative)
  wrapped <- lapply(coded, function(name) call("factor", as.name(name)))
  as_factors <- function(part) {
    do.call(substitute, list(part, stats::setNames(wrapped, coded)))
  }
  terms <- summands(as_factors(right$spelled))
  slopes <- lapply(x$layout$covariates, as.name)
  fixed <- c(lapply(lapply(blocks, as.name), as_factors), slopes)
  parts <- if (length(x$layout$hard) > 0) {
    c(slopes, terms, lapply(blocks, function(name) {
      call("(", call("|", 1, as.name(name)))
    }))
  } else if (has_intercept(right)) {
    c(fixed, terms)
  } else {
    # lm() then drops a column of the blocks, not a component of the mixture.
    c(terms, fixed)
  }
  stats::as.formula(call("~", as.name(response), sum_of(parts)), parent.frame())
}
