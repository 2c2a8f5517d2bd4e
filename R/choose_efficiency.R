#' Compare designs for a model
#'
#' Sets designs side by side for one model, in one coding and on one region:
#' plans and run sheets, the central composite and Box-Behnken designs of rsm,
#' the designs of DoE.base and FrF2, and plain data frames. They may differ in
#' their runs and blocks. [prediction_variance()] plots the same list.
#'
#' Factors are matched by name, and levels by their labels or else in order. A
#' design counts with its centre runs, and with its blocks or whole plots as
#' [fit_experiment()] takes them. Within fixed blocks, D and A leave out the
#' intercept, so only `I` and `power` compare a blocked design with one that has
#' no blocks.
#'
#' @section Region and coding:
#' The region is that of the plans and run sheets in the list, as far as their
#' ranges overlap. It obeys the first `exclude` among them. Without a plan, it
#' has the ranges that all designs cover. The printout names it.
#'
#' Those ranges are coded from -1 to 1 in every design. So beside a plan on the
#' cube, the axial points of a rotatable central composite design lie beyond 1,
#' as may the kept runs of a follow-up. Runs outside the region count in full,
#' which can raise D and A above 100%. For a design that stays within the cube,
#' give rsm `alpha = "faces"` or `inscribed = TRUE`.
#'
#' @section Coded designs:
#' A design of rsm has the names and real units of its coding formulas, unless
#' `model` or another design uses its coded names. Without formulas, its `x1`,
#' `x2`, ... stand for the factors of the first other design, in order, and its
#' -1 and 1 for the others' low and high settings. So do the -1 and 1 of FrF2
#' and DoE.base. Where no other is a plan and all look coded too, with ranges
#' centred on 0 that end between 1 and 4, all values stay as they are.
#'
#' @param designs A list of designs for the same factors, each as in
#'   [as_experiment()]. Unnamed designs are `F1`, `F2`, ...
#' @param model Formula: the model, as in [as_experiment()]. If it is not given,
#'   it is the one that the plans in the list share, or else the main effects.
#' @param quantitative Character vector: the quantitative factors; or `TRUE` for
#'   all whose settings are numbers. `NULL` takes those that are quantitative in
#'   any of the designs, which includes the factors of rsm and the numeric ones
#'   of a design with centre runs.
#' @param effect Number from 0: the size of the effect, as in [design_power()].
#' @return A data frame with a row for each design:
#'
#'   | column | holds |
#'   | --- | --- |
#'   | `design`, `runs` | its name, and its number of runs |
#'   | `residual_df`, `D`, `A`, `I` | as in [design_efficiency()]. D and A are per run, and more is better; I falls with more runs, and less is better |
#'   | `power` | the least power among the terms, at level 0.05, or `NA` if some term has no test |
#'   | `alias` | the largest absolute correlation of a main effect with a two-factor interaction or a square, in the model or not. With three qualitative levels or more, it is the root of the share in [effect_aliases()] |
#' @family choosing designs
#' @examplesIf requireNamespace("rsm", quietly = TRUE)
#' ranges <- list(
#'   Temp = continuous(20, 80), pH = continuous(5, 8), Time = continuous(1, 3)
#' )
#' compare_efficiency(list(
#'   plan = find_design(ranges, 16, model = ~ quad(.), criterion = "I"),
#'   ccd = rsm::ccd(3, n0 = 1, alpha = "faces", oneblock = TRUE),
#'   bbd = rsm::bbd(3, n0 = 4)
#' ), effect = 2)
#' @export
compare_efficiency <- function(designs, model = ~., quantitative = NULL,
                               effect = 1) {
  check_given()
  check_number(effect, "effect", "from 0", effect >= 0)
  common <- common_analyses(
    named_designs(designs), if (!missing(model)) model, quantitative
  )
  rows <- Map(function(analysis, experiment) {
    tests <- term_tests(analysis)
    found <- with_average_variance(
      analysis_efficiency(analysis, tests), analysis$model, common$region
    )
    c(
      list(runs = nrow(experiment$design)),
      found[c("residual_df", "D", "A", "I")],
      power = least_power(analysis, effect, tests),
      alias = largest_alias(experiment, analysis$model),
      layout = (length(analysis$strata) > 0) + tests$is_random
    )
  }, common$analyses, common$experiments)
  columns <- do.call(Map, c(c, unname(rows)))
  model <- common$analyses[[1]]$model
  new_frame(
    c(list(design = names(rows)), columns[names(columns) != "layout"]),
    "efficiency_comparison",
    terms = model$terms, effect = effect, alpha = 0.05,
    intercept = if (!has_intercept(model)) FALSE,
    notes = c(
      common$notes, describe_beyond(common),
      describe_compared_layouts(names(rows), columns$layout, model),
      describe_covariates(unique(unlist(lapply(
        common$experiments, function(own) names(own$covariates)
      )))),
      describe_blend_tests(model)
    )
  )
}

largest_alias <- function(experiment, model) {
  design <- experiment$design
  if (!fits_in_bytes(design) || !has_intercept(model)) {
    return(NA_real_)
  }
  settings <- Map(function(column, variable) {
    if (is.factor(variable)) {
      return(numeric())
    }
    replace(numeric(nlevels(column)), column, variable)
  }, design, model$variables[names(design)])
  squares <- diag(2L, length(design))[, lengths(settings) > 2, drop = FALSE]
  terms <- list(
    first = squares[, 0, drop = FALSE], last = squares, settings = settings
  )
  rows <- aliases_frame(
    pack_design(design), list(), min(2, length(design)), length(design),
    terms = terms
  )
  main <- attr(rows, "effects")[seq_along(design)]
  sqrt(max(0, rows$share[rows$effect %in% main & !rows$alias %in% main]))
}

describe_beyond <- function(common) {
  is_beyond <- vapply(common$analyses, function(analysis) {
    region <- common$region
    any(vapply(names(region$span), function(name) {
      ends <- region_variable(region$span[[name]], name, region)
      own <- analysis$model$variables[[name]]
      any(abs(own - mean(ends)) > diff(ends) / 2 * (1 + 1e-6))
    }, NA)) ||
      has_forbidden_runs(analysis$model$variables, common$region)
  }, NA)
  if (any(is_beyond)) {
    paste0(
      "Some runs of ", some_of(names(which(is_beyond))), " lie outside the ",
      "region. They count in full, which can raise D and A above 100%."
    )
  }
}

# A run between the settings goes by the nearest.
has_forbidden_runs <- function(variables, region) {
  any(vapply(region$parts, function(part) {
    names <- names(part$settings)
    if (!all(names %in% names(variables))) {
      return(FALSE)
    }
    codes <- do.call(cbind, Map(function(settings, name) {
      listed <- as.double(region_variable(settings, name, region))
      vapply(as.double(variables[[name]]), function(value) {
        which.min(abs(listed - value))
      }, 1L)
    }, part$settings, names))
    !all(is_allowed_run(region_exclusions(list(part), part$settings), codes))
  }, NA))
}

# A layout is 0 without blocks, 1 with fixed and 2 with random ones.
describe_compared_layouts <- function(names, layouts, model) {
  c(
    if (any(layouts == 1)) {
      paste0(
        "The blocks of ", some_of(names[layouts == 1]), " are fixed.",
        if (any(layouts != 1) && has_intercept(model)) {
          " D and A then leave out the intercept, so compare by I and power."
        }
      )
    },
    if (any(layouts == 2)) {
      paste0(
        "The blocks or whole plots of ", some_of(names[layouts == 2]),
        " are random; the residual df are those of all strata together."
      )
    }
  )
}

#' @export
print.efficiency_comparison <- function(x, n = 20, ...) {
  if (!is.null(attr(x, "terms"))) {
    say("For the model of ", some_of(attr(x, "terms"), 10), ":")
  }
  shown <- as.data.frame(x)
  for (name in names(Filter(is.double, shown))) {
    shown[[name]] <- switch(name,
      D = ,
      A = format_criterion(shown[[name]], attributes(x)),
      power = ,
      alias = round(shown[[name]], 3),
      signif(shown[[name]], 3)
    )
  }
  print_rows(shown, n)
  say(c(
    "I is the average prediction variance: less is better.",
    sprintf("%s: that of the weakest term.", describe_power(x)),
    attr(x, "notes")
  ))
  invisible(x)
}

# Whether some of the first designs have settings that are evidently numbers. A
# catalogue's arrays have none.
has_numeric_settings <- function(designs) {
  others <- utils::head(cpp_which_not_raw(designs), 10)
  any(vapply(designs[others], function(x) {
    is_curved <- function(numbers) {
      length(numbers) > 2 && !is_code(list(numbers = numbers))
    }
    if (is.matrix(x) && is.numeric(x) && !is_curved(unique(c(x)))) {
      return(FALSE)
    }
    # What cannot be read gets its error when it is ranked.
    found <- tryCatch(
      suppressMessages(code_runs(read_experiment(x, new_statement()))),
      aberration_error = function(error) NULL
    )
    numbers <- lapply(lapply(found$design, levels), as_numbers)
    length(quantities(found)) > 0 || any(vapply(numbers, is_curved, NA))
  }, NA))
}

inform_settings_as_names <- function() {
  inform_aberration(c(
    "This takes settings as names, whatever their order and spacing.",
    i = "For quantitative factors, use {.fn compare_efficiency}."
  ))
}
