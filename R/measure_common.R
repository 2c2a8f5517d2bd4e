# Several designs under one model, in one coding and on one region.

# The `experiments` and their `analyses`, the `region`, and `notes` on all that
# was decided. `designs` is a named list, or an unnamed list of one design.
# `wanted` are names by which the user calls factors, and `...` is as for
# new_statement().
common_analyses <- function(designs, model, quantitative, wanted = NULL, ...) {
  new_statement(model, quantitative = quantitative, ...)
  first <- for_each_design(designs, function(x, ...) {
    suppressMessages(read_experiment(x, new_statement(...)))
  }, ...)
  designs <- with_rsm_names(
    designs, first, c(wanted, all.vars(model), named_quantities(quantitative))
  )
  model <- model %||% shared_model(first)
  found <- common_quantities(first, designs, model)
  experiments <- for_each_design(Map(list, designs, first), function(own) {
    # A factor that the design lacks gets its own error later.
    has <- c(names(own[[2]]$columns), names(attr(own[[1]], "rsm", TRUE)$names))
    numbers <- quantitative %||% if (!is.null(found)) intersect(found, has)
    read_compared(own[[1]], new_statement(model, quantitative = numbers, ...))
  })
  models <- common_models(experiments)
  regions <- Map(model_region, experiments, models)
  placed <- in_real_units(regions, designs, experiments)
  region <- common_region(placed$regions, experiments)
  analyses <- Map(function(experiment, model, own) {
    new_analysis(experiment, in_coding(model, own, region))
  }, experiments, models, placed$regions)
  list(
    experiments = experiments, analyses = analyses, region = region,
    notes = c(
      describe_common_region(region), placed$notes, region$notes,
      unique(unlist(lapply(designs, function(x) attr(x, "rsm", TRUE)$note)))
    )
  )
}

named_designs <- function(designs) {
  designs <- list_designs(designs)
  names <- fill_names(names(designs), length(designs), "F")
  stats::setNames(designs, make.unique(names))
}

for_each_design <- function(designs, f, ...) {
  if (is.null(names(designs))) {
    return(lapply(designs, f, ...))
  }
  Map(function(x, name) {
    with_context(paste("Design", name), f(x, ...))
  }, designs, names(designs))
}

# The model of all the experiments that have one; NULL if they differ.
shared_model <- function(experiments) {
  models <- for_each_design(experiments, function(own) {
    if (!own$uses_fit) {
      return(own$description$model)
    }
    parts <- fit_parts(own$fit)
    if (!is.null(fit_columns(own$fit, parts)$notes)) {
      abort_argument(c(
        "The fit's terms are not those of coded factors and their powers.",
        i = "Give a {.arg model}, or use {.fn predict}."
      ))
    }
    one_sided(right_side(parts$terms))
  })
  has_model <- lengths(models) > 0
  effects <- lapply(experiments[has_model & sum(has_model) > 1], function(own) {
    own$needs_no_design <- own$uses_fit
    model <- suppressMessages(experiment_model(judged_experiment(own)))
    powers <- model$powers[order(rownames(model$powers)), , drop = FALSE]
    c(sort(power_keys(powers)), has_intercept(model))
  })
  if (length(unique(effects)) <= 1) {
    return(models[has_model][1][[1]])
  }
  inform_aberration(c(
    "The designs are for different models, so this takes the main effects.",
    i = "Give another in {.arg model}."
  ))
  ~.
}

# A factor that any design has as a number is one in all. Centre runs and rsm's
# designs make sense only with numbers.
common_quantities <- function(experiments, designs, model) {
  names <- unlist(Map(function(experiment, x) {
    factors <- names(experiment$description$factors)
    has_center <- !is.null(names(designs)) && any(experiment$center)
    attr(x, "rsm", TRUE)$names %||% c(
      intersect(quantities(experiment), c(factors, all.vars(model))),
      if (has_center) names(Filter(is.numeric, experiment$columns[factors]))
    )
  }, experiments, designs))
  names <- setdiff(names, wrapped_variables(model %||% ~.))
  is_planned <- function(own) identical(own$description$model, model %||% NA)
  if (length(names) > 0 || any(vapply(experiments, is_planned, NA))) {
    as.character(names)
  }
}

read_compared <- function(x, statement) {
  experiment <- model_only(read_experiment(x, statement))
  is_plain <- experiment$roles == "bookkeeping"
  experiment$named <- c(experiment$named, which(is_plain))
  explain_coding(judged_experiment(experiment), uses_blocks = TRUE)
}

# quad() has no square for two settings, but the designs need the same terms.
common_models <- function(experiments) {
  models <- lapply(experiments, experiment_model)
  kinds <- lapply(models, function(model) {
    levels <- vapply(model$variables[rownames(model$powers)], nlevels, 1L)
    ifelse(
      levels > 0, paste(names(levels), "at", levels, "levels"), names(levels)
    )
  })
  for (i in which(!vapply(kinds, setequal, NA, kinds[[1]]))) {
    own <- function(i, j) some_of(setdiff(kinds[[i]], kinds[[j]]))
    abort_design(c(
      "Designs {.val {names(kinds)[c(1, i)]}} have different factors.",
      x = if (own(1, i) != "") "Only {names(kinds)[[1]]} has {own(1, i)}.",
      x = if (own(i, 1) != "") "Only {names(kinds)[[i]]} has {own(i, 1)}.",
      i = "Factors are matched by name. Name those whose settings are numbers \\
           in {.arg quantitative}, or give a {.arg model} of the common ones."
    ))
  }
  terms <- lapply(models, `[[`, "terms")
  if (all(vapply(terms, setequal, NA, terms[[1]]))) {
    return(models)
  }
  formula <- one_sided(sum_of(c(
    if (!has_intercept(models[[1]])) 0,
    lapply(unique(unlist(terms)), as_variable)
  )))
  lapply(experiments, experiment_model, formula)
}

# Plans state where the interest lies; other designs only show where they are.
leading_designs <- function(experiments) {
  is_plan <- is_plan_based(experiments)
  which(is_plan | !any(is_plan))
}

is_plan_based <- function(experiments) {
  vapply(experiments, function(own) own$description$basis == "plan", NA)
}

overlap <- function(ranges) {
  ends <- vapply(ranges, range, c(0, 0))
  c(max(ends[1, ]), min(ends[2, ]))
}

common_region <- function(regions, experiments) {
  rows <- leading_designs(experiments)
  leading <- regions[rows]
  # A list of candidates goes first, best if it is there, and then exclusions.
  source <- which.max(vapply(leading, function(own) {
    2 * own$is_listed + (length(c(own$parts, own$candidates)) > 0)
  }, 1))
  region <- leading[[source]]
  for (name in names(region$ends)) {
    ends <- overlap(lapply(
      if (region$is_listed) leading[source] else leading,
      function(own) own$ends[[name]]
    ))
    spans <- lapply(regions, function(own) range(own$span[[name]]))
    region$ends[[name]] <- ends
    # A design alone keeps the coding of its fit.
    region$span[[name]] <- if (length(spans) > 1) ends else spans[[1]]
    is_apart <- function(own) own[[1]] >= ends[[2]] || own[[2]] <= ends[[1]]
    if (length(spans) > 1 && (diff(ends) < 0 || any(sapply(spans, is_apart)))) {
      abort_design(c(
        "The designs have no range of {.val {name}} in common.",
        x = "It runs in {format_ranges(spans)}.",
        i = "Give all designs in the same units."
      ))
    }
  }
  renamed <- Filter(function(name) {
    !all(vapply(regions, function(own) {
      setequal(own$labels[[name]], region$labels[[name]])
    }, NA))
  }, names(region$labels))
  region$notes <- c(
    if (length(region$parts) > 0 && length(leading) > 1) {
      paste0("The exclusions are those of ", names(leading)[[source]], ".")
    },
    if (region$is_listed && length(leading) > 1) {
      paste0("The candidates are those of ", names(leading)[[source]], ".")
    },
    if (length(renamed) > 0) {
      paste0(
        "The designs name the levels of ", some_of(renamed), " differently, ",
        "so these are matched in order. For slopes, give `quantitative`."
      )
    }
  )
  with_open_parts(region)
}

# The model with its variables in the coding of the `region`, not their `own`.
in_coding <- function(model, own, region) {
  for (name in names(region$span)) {
    settings <- model$variables[[name]]
    if (has_intercept(model)) settings <- decoded(settings, own$span[[name]])
    model$variables[[name]] <- region_variable(settings, name, region)
  }
  if (!has_intercept(model)) {
    model$widths[names(region$span)] <- vapply(region$span, spread, 1)
  }
  for (name in names(region$labels)) {
    column <- model$variables[[name]]
    labels <- region$labels[[name]]
    if (!setequal(levels(column), labels)) levels(column) <- labels
    model$variables[[name]] <- region_variable(column, name, region)
  }
  model
}

describe_common_region <- function(region) {
  if (!is.null(region$unknown)) {
    return(region$unknown)
  }
  if (region$is_listed) {
    count <- length(region$candidates[[1]])
    return(paste0("The region is the ", count_of(count, "candidate"), "."))
  }
  paste0("The region has ", paste(collapse = "; ", c(
    if (length(region$ends) > 0) format_ranges(region$ends),
    if (length(region$labels) > 0) {
      paste("all levels of", some_of(names(region$labels)))
    },
    if (length(region$parts) > 0) {
      paste(
        "of", some_of(tied_factors(region)),
        "only the combinations of settings that `exclude` allows"
      )
    }
  )), ".")
}

# As layout_efficiency(), with the blocks as fit_experiment() takes them.
analysis_efficiency <- function(analysis, tests = term_tests(analysis)) {
  is_random <- length(analysis$strata) > 0 && tests$is_random
  layout_efficiency(
    analysis$columns, analysis$strata, analysis$layout, is_random
  )
}

# That of the weakest term, as in design_power(); NA if some term has no test.
least_power <- function(analysis, effect, tests = term_tests(analysis)) {
  if (any(tests$df < analysis$columns$df)) {
    return(NA_real_)
  }
  min(term_power(tests, analysis, effect, 0.05))
}
