#' Compare designs by efficiency, power and aliasing
#'
#' Compares several designs for one model, in one table. Use it to choose
#' between an optimal design and a classical one, or between designs of
#' different sizes. All designs are coded in the same way and judged over the
#' same region. [prediction_variance()] takes the same list, and plots it.
#'
#' The list may hold plans and run sheets of this package, central composite and
#' Box-Behnken designs of rsm, designs of DoE.base and FrF2, and plain data
#' frames. They may differ in their runs and blocks. Factors are matched by
#' name. Levels are matched by name too or, if the names differ, by their order.
#'
#' Each design is judged with its centre runs, and with its blocks or whole
#' plots as [fit_experiment()] treats them. With fixed blocks, D and A leave out
#' the intercept. So use only `I` and `power` to compare a blocked design with
#' an unblocked one.
#'
#' @section Region and coding:
#' The region is where the ranges of the plans and run sheets in the list
#' overlap. For example, plans with `Temp` from 20 to 80 and from 40 to 90 are
#' compared from 40 to 80. If some of them have an `exclude`, the first such
#' constraint applies. If the list has no plan, the region has the ranges that
#' all designs cover. If it has a plan of [select_runs()], the region is that
#' plan's candidates. The printout names the region.
#'
#' The ranges of this region are coded from -1 to 1 in every design. Runs
#' outside the region count in full, which can raise D and A above 100%. This
#' happens with the axial points of a rotatable central composite design, when
#' it is compared with a plan on the cube. It can also happen with the earlier
#' runs of a follow-up experiment. For a central composite design that stays
#' within the cube, give rsm `alpha = "faces"` or `inscribed = TRUE`.
#'
#' @section Designs in coded units:
#' A design of rsm may have coding formulas, such as `x1 ~ (Temp - 50) / 30`. It
#' is then compared in the real names and units, unless `model` or another
#' design uses its coded names.
#'
#' Without coding formulas, its `x1`, `x2`, ... stand for the factors of the
#' first other design, in their order. Its -1 and 1 stand for the low and high
#' settings of the other designs, as do the -1 and 1 of FrF2 and DoE.base. In
#' the example, `x1` is `Temp`, and -1 is 20.
#'
#' No values are converted if the list has no plan and all designs look coded. A
#' design looks coded if its ranges are centred on 0 and end between 1 and 4.
#'
#' @param designs A list of designs for the same factors, each of a kind that
#'   [as_experiment()] takes. Unnamed designs are called `F1`, `F2`, ...
#' @param model Formula: the model; see [model_formulas]. If it is not given, it
#'   is the model that the plans in the list have in common, or else the main
#'   effects.
#' @param quantitative Character vector: the quantitative factors. `TRUE` means
#'   all factors whose settings are numbers. `NULL` means those that are
#'   quantitative in any of the designs. These include the factors of rsm, and
#'   the numeric factors of a design with centre runs.
#' @param effect Number from 0: the size of the effect, as in [design_power()].
#' @return A data frame with a row for each design.
#'
#'   * `design` is its name, and `runs` its number of runs.
#'   * `residual_df`, `D`, `A` and `I` are as in [design_efficiency()]. D and A
#'     are efficiencies per run, and higher is better. I is a variance, which
#'     falls with more runs, and lower is better.
#'   * `power` is the lowest power among the terms, at the 5% level. It is `NA`
#'     if some term cannot be tested.
#'   * `alias` is the largest absolute correlation of a main effect with a
#'     two-factor interaction or a quadratic term, whether or not that is in the
#'     model. For a qualitative factor with three or more levels, it is the
#'     square root of the R-squared of [effect_aliases()]. It is `NA` if the
#'     model has no intercept, or if a factor has over 255 settings.
#' @family choosing designs
#' @concept relative efficiency
#' @concept design comparison
#' @concept D-efficiency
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
      alias = format_places(shown[[name]], 3),
      signif(shown[[name]], 3)
    )
  }
  print_rows(shown, n)
  say(c(
    "I is the average prediction variance: less is better.",
    sprintf("%s. It is that of the weakest term.", describe_power(x)),
    if (!is.null(x[["alias"]])) {
      paste(
        "`alias` is the largest correlation of a main effect with a",
        "second-order term."
      )
    },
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
    "This treats all factors as qualitative, whatever their levels are.",
    i = "For quantitative factors, use {.fn compare_efficiency}."
  ))
}
