#' The formula that analyses a plan
#'
#' Has the plan's blocks and covariates, and the terms of its model or else its
#' main effects, for the columns of its [run_sheet()]. It suits
#' [stats::aov()] and [stats::lm()] or, if the plan has whole plots,
#' `lme4::lmer()`. Numbers that are mere labels are in `factor()`. So if the
#' sheet is to have centre runs, plan with `quantitative`, and add the term
#' `CenterPt` to test for a curve.
#'
#' The formula has quantitative factors in their own units. With squares or
#' interactions, its slopes are then tested at settings of 0. For the tests that
#' [design_power()] describes, use [fit_experiment()].
#'
#' Covariates are slopes. Without an intercept, fixed blocks come last, so that
#' `lm()` gives `NA` for a block and not for a component of a mixture.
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
