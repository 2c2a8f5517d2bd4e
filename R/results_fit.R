#' Analyse an experiment: regression, ANOVA and mixed models
#'
#' Fits an experiment's model to its results, with the blocks or whole plots
#' that its layout calls for. Give it a filled [run_sheet()], the file of one,
#' or any table with a formula. Its tests are those whose power [design_power()]
#' gives.
#'
#' The result is an ordinary fit. It works with [summary()], [anova()],
#' [predict()] and [update()], with emmeans and broom, and with the effect plots
#' of FrF2 and DoE.base.
#'
#' Runs without a response are left out, and so is any level that then has no
#' runs. If the remaining runs cannot fit the model, the error names the terms
#' at fault.
#'
#' If the sheet has centre runs, `model = ~ . + CenterPt` tests for curvature.
#' The centre lies below the plane through the other runs by twice the
#' coefficient of that term. For the analysis of a mixture, see
#' [mixture_designs].
#'
#' @section Quantitative factors:
#' A quantitative factor `x` enters the model as `coded(x)`, which runs from -1
#' at its lowest setting to 1 at its highest. Its linear coefficient is
#' therefore half the change in the response over its range, and it is tested at
#' the middle of the other factors' ranges. In the original units it would be
#' tested where they are 0, such as at a pH of 0, far outside the experiment.
#'
#' A factor that already runs from -1 to 1 keeps its name. `poly(x, 2)` gives
#' the plain powers of the coded factor, not orthogonal polynomials. A model
#' that lacks the lower terms of a square or an interaction, such as
#' `~ A + A:B`, depends on the coding, and a message says so.
#'
#' Give real units to [predict()] and to emmeans, as in the example. Use
#' [update()] only to change the terms, and write them with `coded()`, as in
#' `update(fit, ~ . - coded(pH):coded(Heat))`. For other runs or another
#' response, call `fit_experiment()` again, because `update()` would not code
#' new data.
#'
#' @section Qualitative factors:
#' A qualitative factor has orthogonal contrasts that sum to zero. Two levels
#' are coded -1 and 1, and the coefficient is named after the second level, as
#' in `Tin[glass]`. More levels get scaled Helmert contrasts, whose coefficients
#' are hard to read. Test such a factor as a whole, and get the means of its
#' levels from emmeans.
#'
#' @section Which tests to use:
#' [design_power()] refers to the test of each term after adjusting for all the
#' others. You get these tests from `summary()`, from
#' `drop1(fit, ~ ., test = "F")`, and from `anova()` on a mixed model. On an
#' `lm` fit, `anova()` adds the terms one after another. That gives the same
#' tests only if the terms are orthogonal.
#'
#' @section Blocks and covariates:
#' Blocks are fixed effects, so treatments are compared within blocks. If blocks
#' are nested, only the innermost ones enter the model. If their numbers start
#' again in each replicate, the fit gets a combined column, such as `Rep.Block`.
#' `predict()` needs a block in its new data, whereas emmeans averages over the
#' blocks. If some degrees of freedom of a term are confounded with blocks,
#' their coefficients are `NA`, and a message says so.
#'
#' A covariate is a linear term in its own units. It comes after the blocks and
#' before the terms of the model. For a factor with 2,000 levels, `lm()` takes a
#' minute or two.
#'
#' @section Split plots:
#' All strata are random effects if a factor is constant within whole plots, or
#' if fixed blocks would absorb a term completely. The fit is then a mixed
#' model, which needs the package lmerTest. Its tests have Satterthwaite's
#' degrees of freedom, and `predict(fit, newdata, re.form = NA)` predicts for an
#' average whole plot.
#'
#' A warning names any terms that have no degrees of freedom for their error. If
#' the model leaves no residual degrees of freedom at all, it is fitted by
#' `lm()` without the whole plots. That fit has estimates, but no tests.
#'
#' @section Effect plots:
#' The effect plots of other packages need an `lm` fit. `DoE.base::halfnormal()`
#' works for any orthogonal design. The plots of FrF2 need two levels in every
#' column of the model, so they allow no centre runs and at most two blocks.
#' `blocks = ~ 1` gives a fit without the blocks or whole plots. You can plot
#' its effects, but its tests are wrong.
#'
#' @inheritParams as_experiment
#' @param response String: the column to analyse. `NULL` uses the left side of
#'   `model`, which may be a transformation such as `log(Yield)`, or else the
#'   only response that `x` has.
#' @return A fit of [stats::lm()] or, with whole plots, of `lmerTest::lmer()`.
#' @family planning
#' @concept analysis of variance
#' @concept analyze
#' @concept mixed model
#' @concept pairwise comparisons (Tukey)
#' @concept predict the optimum
#' @concept half-normal plot
#' @examples
#' # A second-order model, fitted to made-up yields.
#' plan <- find_design(
#'   list(pH = c(6.6, 7, 7.4), Heat = c(33, 35, 37)), 12,
#'   model = ~ quad(.), quantitative = TRUE
#' )
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Yield <- 50 + 10 * sheet$pH - (sheet$Heat - 35)^2 + sin(sheet$Run)
#' fit <- fit_experiment(sheet)
#' summary(fit)
#' predict(fit, data.frame(pH = 7.2, Heat = 34))
#' \donttest{
#' # A split plot, with the varieties on whole plots.
#' if (rlang::is_installed(c("lmerTest", "MASS"))) {
#'   anova(fit_experiment(MASS::oats, model = Y ~ N * V + Error(B / V)))
#' }
#' }
#' @export
fit_experiment <- function(x, response = NULL, model = NULL, blocks = NULL,
                           quantitative = NULL, plan = NULL, ...) {
  check_given()
  statement <- new_statement(model, blocks, quantitative, plan, ...)
  left <- stated_response(response, model)
  if (!is.null(left)) statement$responses <- as_utf8(all.vars(left))
  if (is.null(model)) statement$is_model_only <- TRUE
  experiment <- with_fit_model(read_experiment(x, statement, stacks = TRUE))
  left <- left %||% only_response(experiment)
  scope <- environment(model %||% one_sided(1)) %||% globalenv()
  experiment <- fitted_runs(experiment, left, scope)
  analysis <- new_analysis(experiment)
  inform_lines(describe_numbers_as_levels(experiment))
  check_estimable(analysis, experiment$design)
  tests <- term_tests(analysis)
  parts <- coded_model(experiment, analysis, tests, left, scope)
  check_response(parts, experiment)
  if (is.null(model)) show_guess(experiment, analysis$model, "fit_experiment")
  inform_lines(c(
    describe_origin(experiment), describe_variances(experiment$fit),
    describe_bare_terms(analysis$model),
    describe_constant_sum(experiment$design, analysis$model),
    describe_taken_df(tests, analysis),
    if (tests$is_random && !parts$is_mixed) {
      paste(
        "The model leaves no df, so the fit has no tests. Effects between",
        "plots or blocks vary more than the others."
      )
    }
  ))
  fit <- if (parts$is_mixed) {
    fit_mixed(parts, tests$term[tests$error_df == 0])
  } else {
    eval(fit_call(quote(stats::lm), parts))
  }
  inform_lines(describe_blend_fit(fit, analysis$model))
  fit
}

# summary() takes a model without an intercept for one that lacks the mean.
describe_blend_fit <- function(fit, model) {
  if (length(model$blend) == 0) {
    return(NULL)
  }
  c(
    paste0(
      "summary() tests ", some_of(names(model$blend)), " against 0, which ",
      "says little of a mixture: see ?mixture_designs."
    ),
    if (inherits(fit, "lm")) {
      response <- stats::model.response(fit$model)
      sprintf(
        "%s About the mean, R-squared is %.3f.",
        "Its R-squared and F compare the fit with a response of 0.",
        1 - sum(fit$residuals^2) / sum((response - mean(response))^2)
      )
    }
  )
}

# The left side of the fit's formula, or NULL if nobody has said.
stated_response <- function(response, model) {
  left <- if (length(model) == 3) model[[2]]
  if (is.null(response)) {
    return(if (!rlang::is_call(left, "cbind")) left)
  }
  if (!rlang::is_string(response) || response == "") {
    abort_argument(c(
      "{.arg response} must be the name of one column, not \\
       {describe(response)}.",
      i = if (inherits(response, "formula")) "Give a formula as {.arg model}."
    ))
  }
  if (!is.null(left) && !response %in% all.vars(left)) {
    abort_argument(
      "{.arg response} is {.val {response}}, but {.arg model} is for \\
       {.code {deparse1(left)}}."
    )
  }
  if (rlang::is_call(left, "cbind")) left <- NULL
  left %||% as.name(response)
}

only_response <- function(experiment) {
  names <- experiment$description$responses
  filled <- names[count_values(
    experiment, match(names, names(experiment$columns))
  ) > 0]
  if (length(filled) == 0) {
    abort_design(c(
      "The table has no results to fit.",
      i = "Add them to the run sheet as a column, and name it in \\
           {.arg response}."
    ))
  }
  if (length(filled) > 1) {
    abort_argument(c(
      "The table has several responses: {some_of(filled)}.",
      i = "Name one in {.arg response}."
    ))
  }
  as.name(filled)
}

# The judged experiment, in the runs that have all the variables of the `left`
# side. Those are its `results`, unless they are constants in `scope`.
fitted_runs <- function(experiment, left, scope) {
  names <- as_utf8(all.vars(left))
  is_constant <- !names %in% names(experiment$columns) &
    lengths(lapply(names, get0, scope, "numeric")) == 1
  if (!all(is_constant)) names <- names[!is_constant]
  experiment$absent <- NULL
  columns <- column_positions(names, names(experiment$columns), "response")
  check_no_role(names, experiment)
  results <- lapply(columns, result_numbers, experiment)
  # A run that lacks one of them lacks the response.
  lacking <- Reduce(`|`, lapply(results, is.na))
  if (all(lacking)) abort_design("No run has all of {some_of(names)}.")
  for (j in columns[length(columns) > 1]) {
    experiment$values[[j]]$index[lacking] <- NA
  }
  others <- which(experiment$roles == "response")
  experiment$named <- c(experiment$named, columns, others)
  experiment$description$responses <- names
  experiment <- explain_coding(judged_experiment(experiment), TRUE)
  experiment <- without_unused_levels(experiment)
  experiment$results <- stats::setNames(
    lapply(results, `[`, coded_rows(experiment)), names
  )
  experiment
}

check_no_role <- function(names, experiment) {
  description <- experiment$known %||% experiment$description
  taken <- intersect(names, c(
    described_columns(description), all.vars(experiment$statement$model),
    description$layout$covariates
  ))
  if (length(taken) > 0) {
    abort_argument(
      "{.val {taken[[1]]}} cannot be the response: it is a factor or a block."
    )
  }
}

result_numbers <- function(j, experiment) {
  column <- experiment$columns[[j]]
  values <- experiment$values[[j]]
  numbers <- if (is.numeric(column) && is.null(dim(column))) {
    as.double(column)
  } else if (length(values$counts) > 0) {
    response_numbers(values)$numbers
  }
  if (all(is.na(numbers))) {
    abort_design(c(
      "The response {.val {names(experiment$columns)[[j]]}} has no numbers.",
      i = if (length(values$counts) > 0) {
        "The fit is for a measured response. For categories, see {.fn glm}."
      }
    ))
  }
  numbers
}

check_response <- function(parts, experiment) {
  left <- parts$formula[[2]]
  values <- tryCatch(
    suppressWarnings(eval(left, parts$runs, environment(parts$formula))),
    error = function(error) {
      abort_argument(c(
        "The response {.code {deparse1(left)}} cannot be computed.",
        x = "{conditionMessage(error)}"
      ))
    }
  )
  if (!is.numeric(values) || length(values) != nrow(parts$runs)) {
    abort_argument(
      "The response {.code {deparse1(left)}} must give a number for each run."
    )
  }
  rows <- coded_rows(experiment)[!is.finite(values)]
  if (length(rows) > 0) {
    abort_design(
      "The response {.code {deparse1(left)}} is no finite number in \\
       {some_of(vapply(rows, experiment$where, ''), 4)}."
    )
  }
  if (is_choice(experiment) && length(unique(values)) <= 2) {
    abort_design(c(
      "{.code {deparse1(left)}} holds choices, and this fit is for a measured \\
       response.",
      i = "Fit a conditional logit model, as by {.fn survival::clogit}."
    ))
  }
}

check_estimable <- function(analysis, design) {
  analysis$columns$covariates <- NULL
  found <- layout_efficiency(analysis$columns)
  if (found$rank == found$parameters) {
    return(invisible())
  }
  lost <- found$terms$term[found$terms$estimable_df < found$terms$df]
  mixture <- describe_constant_sum(design, analysis$model)
  abort_design(
    c(
      "The model cannot be fitted to these \\
       {count_of(nrow(analysis$columns$matrix), 'run')}: it has \\
       {count_of(found$parameters, 'parameter')}, but rank {big(found$rank)}.",
      x = "Not wholly estimable: {some_of(lost, 30)}.",
      i = if (!is.null(mixture)) "{mixture}",
      i = "Give a {.arg model} without some of them, or add runs with \\
           {.code find_design(keep = )}. {.fn effect_aliases} shows what they \\
           are aliased with."
    ),
    terms = lost
  )
}

describe_numbers_as_levels <- function(experiment) {
  description <- experiment$description
  model <- description$model %||% ~.
  is_number <- vapply(experiment$design, function(column) {
    nlevels(column) > 2 && is_quantity(column)
  }, NA)
  names <- setdiff(
    intersect(
      names(Filter(is.numeric, experiment$columns)), names(which(is_number))
    ),
    wrapped_variables(model)
  )
  if (!"." %in% all.vars(model)) names <- intersect(names, all.vars(model))
  if (is.null(description$quantitative) && length(names) > 0) {
    paste0(
      "The settings of ", some_of(names), " count as qualitative levels; for ",
      "slopes, give `quantitative`."
    )
  }
}

describe_taken_df <- function(tests, analysis) {
  df <- analysis$columns$df
  has_covariates <- !is.null(analysis$columns$covariates)
  sprintf(
    "The %s take %d of the %d df of %s, whose coefficients are partly NA.",
    paste0("blocks", if (has_covariates) " or covariates"),
    as.integer(df - tests$df), as.integer(df), tests$term
  )[tests$df < df]
}

# The call holds its data, so update() and emmeans find them from anywhere.
fit_call <- function(fitter, parts) {
  data <- call("$", list2env(parts["runs"], parent = emptyenv()), quote(runs))
  as.call(list(fitter, formula = parts$formula, data = data))
}

fit_mixed <- function(parts, untested) {
  need_package("lmerTest", "to fit a model with whole plots.")
  fit <- function() eval(fit_call(quote(lmerTest::lmer), parts))
  tryCatch(
    # A variance that nothing estimates only looks like a failure to converge.
    fit <- if (length(untested) > 0) suppressWarnings(fit()) else fit(),
    error = function(error) {
      abort_design(c(
        "lmerTest could not fit the model to this response.",
        x = "{conditionMessage(error)}"
      ))
    }
  )
  if (length(untested) > 0) {
    warn_aberration(c(
      "No df are left for the error of {some_of(untested)}.",
      i = "Use the estimates of those terms, but not their standard errors or \\
           tests."
    ))
  }
  fit
}
