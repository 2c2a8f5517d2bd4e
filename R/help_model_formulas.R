#' Model formulas
#'
#' Many functions of the package take a `model`. It is an R formula as for
#' [stats::lm()], with a few shorthands. For an existing table, the formula can
#' also say which columns are the responses and the blocks.
#'
#' @section Terms:
#' The dot stands for all factors, and never includes the blocks.
#'
#' * `~ .` has the main effects.
#' * `~ . + A:B` adds one interaction.
#' * `~ .^2` has the main effects and all two-factor interactions.
#' * `~ . + I(Heat^2)` adds the quadratic term of `Heat`.
#' * `~ . + I(.^2)` adds the quadratic term of every quantitative factor that
#'   has three or more settings.
#' * `~ quad(.)` is the full second-order model: the main effects, all
#'   two-factor interactions and those quadratic terms.
#' * `~ 0 + .^2` has no intercept, as a mixture needs; see [mixture_designs].
#'
#' Terms mean what they mean in `lm()`. For example, `A / B` and `A + A:B` both
#' have all the contrasts of `B` within each level of `A`.
#'
#' @section Quantitative and qualitative factors:
#' Unlike `lm()`, the package does not take a factor as quantitative just
#' because its levels are numbers. `Heat = c(200, 220, 240)` is a qualitative
#' factor with two degrees of freedom, unless one of these rules applies.
#'
#' * The argument `quantitative` names the factor, or is `TRUE`.
#' * The model has the factor in `I(Heat^2)` or `poly(Heat, 2)`.
#' * The factor is a [continuous()] range, or a numeric column in
#'   [select_runs()].
#' * You leave `quantitative` at `NULL`, and `x` knows that the factor is
#'   quantitative. A plan and its run sheet remember this. In a fitted model,
#'   all numeric variables are quantitative.
#' * You leave `quantitative` at `NULL`, and `quad(.)` or `I(.^2)` would have no
#'   quadratic terms otherwise. All factors whose settings are numbers are then
#'   quantitative. In [find_design()], this also happens beside [continuous()]
#'   ranges, except for settings that count up from 0 or 1, such as
#'   `Machine = 1:3`.
#'
#' A factor in `factor()`, as in `~ factor(Heat) + Time`, is always qualitative.
#' Centre runs count as runs of the design as soon as one factor is
#' quantitative.
#'
#' @section Responses and blocks:
#' The functions that take an existing table, such as [as_experiment()],
#' [assess_design()] and [fit_experiment()], also accept these forms.
#' [find_design()] does not, since it takes its layout from `blocks`.
#'
#' * `Yield ~ N * V + Error(Block / V)` names the response, the factors and the
#'   layout, here a split plot with `V` on the whole plots. No other column is
#'   used, and nothing is guessed.
#' * `Yield ~ N * V + (1 | Block / V)` says the same in the notation of lme4.
#' * `cbind(Yield, Height) ~ N * V + Error(1)` has two responses and no blocks.
#' * `Yield ~ N * V` names the response and the factors. The blocks are those
#'   that `x` has, or are guessed; see [column_roles].
#' * `~ N * V` and `Yield ~ .^2` give only a model. The factors are those that
#'   `x` has, or are guessed, and the model may leave some of them out.
#'
#' A plan, or the design object of another package, keeps all its factors,
#' whichever of them the formula names.
#'
#' You can give the layout in the argument `blocks` instead of in `Error()`.
#' Write `~ Rep / Block` for blocks within replicates, `~ Row + Column` for rows
#' and columns, and `~ Block / Variety` for whole plots of `Variety` within
#' blocks.
#'
#' @name model_formulas
#' @family input and output
#' @concept interactions
#' @concept quadratic terms
#' @concept quad
#' @concept error strata
#' @concept categorical factor
#' @examples
#' # The dose as a qualitative factor, and then as a quantitative one.
#' design_efficiency(ToothGrowth, len ~ supp + dose)
#' design_efficiency(ToothGrowth, len ~ supp + dose, quantitative = "dose")
#'
#' # Two ways to state the same blocks.
#' formula(as_experiment(npk, yield ~ N * P + Error(block)))
#' formula(as_experiment(npk, yield ~ N * P, blocks = "block"))
NULL
