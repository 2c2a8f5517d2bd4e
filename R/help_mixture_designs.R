#' Mixture experiments: design, power and analysis
#'
#' In a mixture experiment, the factors are the proportions of components that
#' have a constant sum, such as three flours in a dough. This page shows how to
#' design such an experiment, how to judge the design, and how to fit the
#' results.
#'
#' @section Design:
#' Give [find_design()] a [continuous()] range for each component, and state the
#' sum as a constraint, as in `exclude = ~ A + B + C != 1`. The steps of the
#' ranges must reach the blends that you want. For example, the centroid of
#' three components needs steps of a third or a sixth. If you have a list of the
#' possible blends, give it to [select_runs()] instead.
#'
#' The constant sum takes the place of the intercept, so the model must have
#' none.
#'
#' * `~ 0 + .` is Scheffe's linear model.
#' * `~ 0 + .^2` is his quadratic model.
#' * `~ 0 + (A + B + C)^2 + (A + B + C):Heat` adds the process factor `Heat`,
#'   through its products with the components.
#'
#' If the constant sum makes your model singular, as it does `~ .^2`, the call
#' is an error. The message gives the formula to use, and so does the error's
#' element `model`.
#'
#' @section Efficiency:
#' In a model without an intercept, quantitative factors stay in their own
#' units, and are not coded from -1 to 1. The D- and A-efficiency of
#' [design_efficiency()] then depend on those units, and can exceed 1. Use them
#' only to compare designs for the same model and factors. Fixed blocks and
#' covariates are centred, so all parameters of the model count. A term that has
#' only qualitative factors needs either an intercept or the components of a
#' mixture in the model.
#'
#' The average prediction variance I needs to know which blends are possible. A
#' result of [find_design()] or [select_runs()] knows that. A plain data frame
#' does not, and its I is `NA`.
#'
#' @section Power:
#' [design_power()] takes the linear terms with a constant sum as the
#' components. Its `effect` is the change in the response that a term causes
#' over the ranges of the components.
#'
#' * For a component `A`, the test compares its coefficient with the mean of the
#'   other components' coefficients. `effect` is the linear change in the
#'   response as `A` crosses its range and the others give way in equal parts.
#' * For `A:B`, the test is that the coefficient is 0, as it is for the terms
#'   below. `effect` is how far the 50:50 blend lies from linear blending. For
#'   ranges from 0 to 1, the coefficient is `4 * effect`.
#' * For `A:B:C`, `effect` is the same distance for the equal blend of three
#'   components. The coefficient is then `27 * effect`.
#' * For `A:z` with a process factor `z`, consider the change in the response
#'   over the range of `z`. `effect` is how much this change grows as `A`
#'   crosses its range.
#'
#' Because the factors are in their own units, a linear term is tested where the
#' terms that contain it are 0. Its power is low if the pure components lie far
#' outside the region, or if a process factor lies far from 0, as a temperature
#' of 200 to 240 does. Give a process factor as -1 and 1 to test at its middle.
#'
#' @section Analysis:
#' [fit_experiment()] keeps the components in their own units. If they sum to 1,
#' the coefficient of `A` is the response of pure `A`. Qualitative factors,
#' fixed blocks and covariates enter the fit as `centered(x)`. The coefficients
#' of the components then refer to the average over each of those, and no
#' coefficient is `NA`.
#'
#' Two parts of `summary()` are misleading for a mixture. First, its R-squared
#' and overall F test compare the fit with a response of 0, so they are far too
#' high. A message gives the R-squared about the mean. Second, it tests each
#' linear coefficient against 0, although the question is whether the components
#' differ. For the test that [design_power()] describes, use
#' `car::linearHypothesis(fit, "A = 0.5*B + 0.5*C")`.
#'
#' @name mixture_designs
#' @family planning
#' @concept Scheffe model
#' @concept formulation
#' @concept blending
#' @concept process variable
#' @examples
#' part <- continuous(0, 1, 0.1)
#' plan <- find_design(
#'   list(A = part, B = part, C = part), 10,
#'   exclude = ~ A + B + C != 1, model = ~ 0 + .^2, effort = 0.1
#' )
#' design_power(plan, effect = 3)
#'
#' # Made-up results, in which A and B work well together.
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Taste <- with(sheet, 5 * A + 6 * B + 4 * C + 8 * A * B + sin(Run) / 5)
#' coef(fit_experiment(sheet))
NULL
