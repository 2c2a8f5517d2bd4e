# The lines of a printed plan about its model and its layout.

print_model_plan <- function(x, factors) {
  model <- parse_model(
    x$model, names(factors), lapply(factors, levels), x$quantitative
  )
  margins <- describe_margins(model)
  if (x$format < 4 && !is.null(margins)) {
    model <- with_effects(model, !model$added)
    margins <- paste(
      margins, "This saved plan was made without them, and so are its figures",
      "here. Check it with assess_design()."
    )
  }
  is_quantitative <- length(x$quantitative) > 0
  lines <- if (is_quantitative && !has_samples(x, factors)) {
    describe_plan_terms(x)
  }
  relative <- describe_relative_efficiency(x)
  say(c(
    describe_candidates(x),
    if (is_quantitative) describe_plan_ranges(x, factors),
    describe_plan_model(x, model, factors), describe_layout(x),
    describe_plan_units(x), describe_whole_plots(x), describe_method(x),
    if (is.null(relative) || !is_assigned(x)) describe_value(x, model),
    relative, describe_meetings(x, factors), lines$variance, lines$power
  ))
  say(c(margins, describe_bare_terms(model)))
  print_balance(x, factors, model)
  if (!is.null(lines$correlations)) cat("\n")
  print_correlations(lines$correlations)
  if (length(factors) > 1 && !is.null(x$gwlp) &&
    !has_inner_settings(vapply(factors, nlevels, 1L), x$quantitative)) {
    cat("\n")
    print_plan_words(x, paste0(
      "Aliasing by order (GWLP)",
      if (!is_quantitative) paste(", which breaks ties in", x$criterion), ":"
    ))
    if (!is_quantitative) say(describe_model_proof(x))
  }
  say(describe_clear_value(x))
}

# Nobody chose their numbers, so there is no region to predict in.
has_samples <- function(x, factors) {
  is_assigned(x) && any(vapply(factors, nlevels, 1L) > 10)
}

describe_candidates <- function(x) {
  if (!is.null(x$candidates)) {
    paste0(
      "The runs were chosen from ", count_of(nrow(x$candidates), "candidate"),
      "."
    )
  }
}

describe_plan_units <- function(x) {
  covariates <- x$layout$covariates
  others <- setdiff(names(x[["units"]]), c(names(x$design), covariates))
  c(
    if (length(covariates) > 0) {
      paste0("Covariates: ", some_of(covariates), ".")
    },
    if (length(others) > 0) {
      paste0("Copied to the run sheet: ", some_of(others), ".")
    }
  )
}

# The bounds are for an intercept, and for all combinations of the settings.
describe_value <- function(x, model) {
  candidates <- x$candidates
  fills_box <- is.null(candidates) ||
    max(row_ids(candidates)) == prod(lengths(lapply(candidates, unique)))
  has_bound <- x$value_proved || (fills_box && has_intercept(model))
  describe_criterion(
    x, "the model", x$criterion, x$value, if (has_bound) x$value_bound,
    x$value_proved, has_intercept(model)
  )
}

describe_plan_terms <- function(x) {
  experiment <- planned_experiment(x)
  lines <- describe_model(experiment, x$model)
  # The line of the criterion has it.
  if (x$criterion == "I") lines$variance <- NULL
  # They would be for the lower terms too, which this plan's figures lack.
  if (x$format < 4 && any(experiment_model(experiment)$added)) {
    lines[c("variance", "power")] <- NULL
  }
  lines
}

describe_plan_ranges <- function(x, factors) {
  labels <- lapply(factors, levels)
  is_number <- names(labels) %in% x$quantitative
  items <- sprintf("%s (%d levels)", names(labels), lengths(labels))[!is_number]
  c(
    paste0("Quantitative factors: ", format_ranges(labels[is_number]), "."),
    if (!all(is_number)) {
      paste0("Qualitative factors: ", some_of(items, 30), ".")
    },
    if (length(x$constrained) > 0) {
      paste0(
        "Restricted by `exclude`: ", some_of(x$constrained),
        ". Their region is the allowed combinations of their settings."
      )
    },
    describe_region(
      labels[is_number], x[["region"]], x$kept, length(x[["outside"]])
    )
  )
}

describe_plan_model <- function(x, model, factors) {
  levels <- vapply(factors, nlevels, 1L)
  parameters <- count_model_parameters(model, levels)
  blocks <- lapply(x$design[plan_blocks(x)], as.integer)
  left <- nrow(factors) - parameters - count_block_df(blocks) + 1 -
    length(x$layout$covariates)
  spare <- setdiff(names(factors), rownames(model$powers))
  c(
    paste0(
      "Model: ", cli::ansi_strtrim(deparse1(x$model), 200),
      if (identical(deparse1(x$model), "~.")) " (the main effects)",
      "; ", count_of(parameters, "parameter"),
      if (x$estimable && length(x$layout$hard) == 0) {
        paste(",", left, "residual df")
      }, "."
    ),
    if (length(spare) > 0) paste0("Not in the model: ", some_of(spare), ".")
  )
}

describe_bare_terms <- function(model) {
  bare <- bare_terms(with_margins(model), of_slopes = TRUE)
  if (length(bare) > 0 && has_intercept(model)) {
    paste0(
      "The model lacks lower terms of ", some_of(bare), ", so it depends on ",
      "the coding. The efficiency, the df and fit_experiment() are for ",
      "settings from -1 to 1; in the factors' own units it is another model."
    )
  }
}

describe_layout <- function(x) {
  columns <- outer_first(as.list(x$design[plan_blocks(x)]))
  if (length(columns) == 0) {
    return(NULL)
  }
  is_within <- nesting_of(columns)
  parts <- vapply(seq_along(columns), function(i) {
    sizes <- unique(range(table(columns[[i]])))
    outer <- utils::tail(names(columns)[is_within[i, ]], 1)
    crossed <- names(columns)[!is_within[i, ] & seq_along(columns) < i]
    paste0(
      names(columns)[[i]], " (", nlevels(columns[[i]]), " of ",
      paste(sizes, collapse = " to "), if (max(sizes) > 1) " runs" else " run",
      if (length(outer) > 0) paste(", within", outer),
      if (length(crossed) > 0) paste(", crossed with", some_of(crossed)), ")"
    )
  }, "")
  paste0("Layout: ", toString(parts), ".")
}

describe_whole_plots <- function(x) {
  hard <- x$layout$hard
  if (length(hard) == 0) {
    return(NULL)
  }
  tests <- within_limits(
    term_tests(suppressMessages(planned_analysis(x, new_statement())))
  )
  within <- tests$error_df[
    tests$stratum == "Within" & tests$df > 0 & tests$error_df > 0
  ]
  c(
    paste0(
      "Fixed within each ", names(hard), ": ", vapply(hard, some_of, ""), "."
    ),
    describe_tests_between(tests),
    if (length(within) > 0) {
      paste("Within plots, terms have", format_df(within), "residual df.")
    },
    describe_untested(tests)
  )
}

describe_criterion <- function(x, terms, name, value, bound, is_proved,
                               is_percentage = TRUE) {
  criterion <- cpp_criteria()[[name]]
  where <- if (length(x$layout$hard) > 0) {
    paste(" at a variance ratio of", x$layout$variance_ratio)
  } else if (length(plan_blocks(x)) > 0) {
    " within blocks"
  }
  if (length(x$layout$covariates) > 0) {
    where <- paste0(where, ", given the covariates")
  }
  both <- c(value, bound)
  side <- c("upper", "greatest")
  if (criterion$is_variance) side <- c("lower", "least")
  shown <- list(
    vapply(both, format_efficiency, ""), sprintf("%.3f%%", 100 * both)
  )
  if (criterion$is_variance || !is_percentage) {
    shown <- list(format_figures(both), format_figures(both, 6))
    criterion$label <- sub("-efficiency", "-criterion", criterion$label)
  }
  needs_digits <- anyDuplicated(shown[[1]]) > 0 && x$estimable && !is_proved
  shown <- shown[[1 + needs_digits]]
  paste0(
    criterion$label, " for ", terms, where, ": ", shown[[1]],
    if (!x$estimable) {
      "; some terms are not estimable."
    } else if (x$kept == nrow(x$design) || is.null(bound)) {
      "."
    } else if (is_proved) {
      paste0(
        ". That is its ", side[[1]], " bound, so ", name, " is proved ",
        side[[2]], "."
      )
    } else {
      paste(". Its", side[[1]], "bound of", shown[[2]], "may be out of reach.")
    }
  )
}

describe_meetings <- function(x, factors) {
  blocks <- finest_blocks(lapply(x$design[plan_blocks(x)], as.integer))
  if (length(factors) > 1 || length(blocks) != 1 ||
    length(x$quantitative) > 0) {
    return(NULL)
  }
  count <- nlevels(factors[[1]])
  members <- split(as.integer(factors[[1]]), blocks[[1]])
  if (any(vapply(members, anyDuplicated, 1L) > 0) ||
    all(lengths(members) == count)) {
    return(NULL)
  }
  meetings <- matrix(0, count, count)
  for (own in members) meetings[own, own] <- meetings[own, own] + 1
  times <- unique(range(meetings[upper.tri(meetings)]))
  paste0(
    "Any two treatments share ", paste(times, collapse = " to "),
    if (identical(times, 1)) " block" else " blocks",
    if (length(times) == 1) ": the design is balanced", "."
  )
}

describe_model_proof <- function(x) {
  if (!x$value_proved || !is.null(x$rows)) {
    return(NULL)
  }
  if (!x$optimal) {
    return(paste0(
      "The GWLP is not proved least among the designs with this ", x$criterion,
      "."
    ))
  }
  c("The GWLP is proved least.", describe_tie(x, x$criterion))
}
