#' Fit the model of an experiment to its results
#'
#' Does the analysis whose power [design_power()] gives, and returns an ordinary
#' fit. Use it with [summary()], [anova()], [predict()] and [update()], with
#' emmeans and broom, and with the effect plots of FrF2 and DoE.base.
#'
#' Runs without a response are left out, and so is a level that then has no run.
#' If the other runs cannot fit the model, the error names the terms. With
#' centre runs, `model = ~ . + CenterPt` tests for curvature; the centre lies
#' twice that coefficient below the plane through the other runs.
#'
#' @section Coding:
#' A quantitative factor `x` enters as `coded(x)`, which runs from -1 at its
#' lowest setting to 1 at its highest. So a slope is half the change over the
#' range, and is tested at the middle of the other factors. In its own units it
#' would be tested at 0, which may lie far outside the experiment. A factor that
#' already runs from -1 to 1 keeps its name, and `poly()` has the plain powers.
#' A model without the lower terms of a square or an interaction depends on this
#' coding, and a message says so.
#'
#' Give real units to [predict()] and to emmeans. [update()] is for changing the
#' terms, which it needs with `coded()`. For other runs or another response,
#' call `fit_experiment()` again, since new data would not be coded.
#'
#' A qualitative factor has orthogonal contrasts that sum to zero. With two
#' levels they are -1 and 1, and the coefficient is named after the second
#' level. With more they are scaled Helmert contrasts, so test the factor as a
#' whole, and take the means of its levels from emmeans.
#'
#' The power is for each term beyond all others. Those are the tests of
#' `summary()`, of `drop1(fit, ~ ., test = "F")`, and of `anova()` on a mixed
#' model. On an `lm` fit, `anova()` adds the terms in turn, which is the same
#' only if they are orthogonal.
#'
#' @section Blocks and whole plots:
#' Blocks are fixed effects, so treatments are compared within them. Of nested
#' blocks, the innermost stand for all; if they are numbered anew in each
#' replicate, the fit has a joint column such as `Rep.Block`. `predict()` needs
#' a block, while emmeans averages over them. If blocks take some df of a term,
#' those coefficients are `NA`, and a message says so.
#'
#' Every stratum is random instead if a factor is fixed in whole plots, or if
#' fixed blocks would take all of a term. That needs the package lmerTest. Its
#' tests have Satterthwaite's df, and `predict(fit, newdata, re.form = NA)` is
#' for an average plot. A warning names the terms for which no df are left to
#' estimate the error. If the model leaves no df at all, the fit is by `lm()`,
#' without the plots, and has estimates but no tests.
#'
#' A covariate has a slope in its own units, after the blocks and before the
#' model's terms. A factor of 2,000 levels makes `lm()` take a minute or two.
#'
#' @section Mixtures:
#' A model without an intercept, such as Scheffe's `~ 0 + (A + B + C)^2`, has
#' its quantities in their own units. So a linear coefficient is the response of
#' the pure component, if the components sum to 1. Qualitative factors, fixed
#' blocks and covariates enter as `centered(x)`, so that those coefficients are
#' for the average of each, and none is `NA`.
#'
#' Two parts of `summary()` mislead for a mixture. Its R-squared and its overall
#' F compare the fit with a response of 0, so they are far too high; a message
#' gives R-squared about the mean. And it tests each linear coefficient against
#' 0, where the question is whether the components differ. The test that
#' [design_power()] describes is that of
#' `car::linearHypothesis(fit, "A = 0.5*B + 0.5*C")`.
#'
#' @section Effect plots:
#' These take an `lm` fit. `DoE.base::halfnormal()` takes any orthogonal design.
#' FrF2's plots need two levels in every column of the model, so neither centre
#' runs nor more than two blocks. `blocks = ~ 1` gives a fit without the blocks
#' or whole plots, whose effects can be plotted, but whose tests are wrong.
#'
#' @inheritParams as_experiment
#' @param response String: the column to analyse. `NULL` is the left side of
#'   `model`, which may be a function such as `log(Yield)`, or else the one
#'   response that `x` has.
#' @return A fit of [stats::lm()] or, with whole plots, of `lmerTest::lmer()`.
#' @family planning
#' @examples
#' plan <- find_design(
#'   list(pH = c(6.6, 7, 7.4), Heat = c(33, 35, 37)), 12,
#'   model = ~ quad(.), quantitative = TRUE
#' )
#' sheet <- run_sheet(plan, seed = 1)
#' sheet$Yield <- 50 + 10 * sheet$pH - (sheet$Heat - 35)^2 + sin(sheet$Run)
#' fit <- fit_experiment(sheet)
#' summary(fit)
#' predict(fit, data.frame(pH = 7.2, Heat = 34))
#' @examplesIf rlang::is_installed(c("lmerTest", "MASS"))
#' anova(fit_experiment(MASS::oats, model = Y ~ N * V + Error(B / V)))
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
      "says little of a mixture: see ?fit_experiment."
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
