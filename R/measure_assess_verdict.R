# Whether the model of an experiment can be fitted in its layout, and how well.

# The `D`, `strata` and `verdict` of a report, and the `model` that they are
# for, with its `terms` spelled out. `main` is the efficiency of the main
# effects as labels, without blocks, or NULL.
find_verdict <- function(experiment, main) {
  candidates <- verdict_models(experiment)
  for (name in names(candidates)) {
    judged <- judge_model(experiment, candidates[[name]])
    if (isTRUE(judged$is_sound)) break
  }
  is_default <- name == "The main-effects model" &&
    length(quantities(experiment)) == 0
  if (is.null(judged)) {
    is_known <- is_default && !is.null(main) &&
      length(c(experiment$strata, experiment$covariates)) == 0
    judged <- if (is_known) list(overall = main, within = main, D = main$D)
  }
  list(
    D = judged$D %||% NA_real_, strata = judged$strata,
    model = candidates[[name]],
    terms = spelled_terms(candidates[[name]] %||% ~., experiment),
    verdict = paste(collapse = " ", c(
      describe_verdict(name, judged, experiment),
      if (isFALSE(judged$is_sound)) describe_used_levels(experiment),
      judged$mixture,
      if (is_default && isTRUE(judged$is_sound)) describe_quadratic(experiment)
    ))
  )
}

# The verdict for what fit_experiment() makes of levels that no run has.
describe_used_levels <- function(experiment) {
  used <- without_unused_levels(experiment)
  if (!identical(used$design, experiment$design) && !experiment$uses_fit) {
    c("Without the levels that no run has:", find_verdict(used, NULL)$verdict)
  }
}

# By name, in the order in which they are tried.
verdict_models <- function(experiment) {
  formula <- experiment$description$model
  if (experiment$uses_fit) {
    return(list(`The fit's model` = NULL))
  }
  if (identical(right_side(formula %||% ~0), quote(.))) {
    return(list(`The main-effects model` = formula))
  }
  usual <- usual_models(experiment)
  if (is.null(formula)) {
    return(usual)
  }
  is_same <- vapply(usual, function(own) {
    identical(spelled_terms(own, experiment), right_side(formula))
  }, NA)
  text <- cli::ansi_strtrim(deparse1(formula), 60)
  name <- c(names(usual)[is_same], paste("The model", text))[[1]]
  stats::setNames(list(formula), name)
}

# The right side with the factors in place of its dot, if they are few enough.
spelled_terms <- function(formula, experiment) {
  factors <- lapply(names(experiment$design), as.name)
  dot <- if (length(factors) <= 100) list(. = sum_of(factors)) else list()
  do.call(substitute, list(right_side(formula), dot))
}

usual_models <- function(experiment) {
  if (is_choice(experiment)) {
    return(list(`The choice model of main effects` = ~.))
  }
  curved <- Filter(
    function(name) nlevels(experiment$design[[name]]) > 2,
    quantities(experiment)
  )
  if (length(curved) == 0) {
    return(list(`The main-effects model` = ~.))
  }
  squares <- lapply(curved, function(name) {
    call("I", call("^", as.name(name), 2))
  })
  list(
    `The quadratic model` = ~ quad(.),
    `The model of slopes and squares, without interactions,` =
      one_sided(sum_of(c(quote(.), squares))),
    `The linear model` = ~.
  )
}

# NULL if that would take too long.
judge_model <- function(experiment, formula) {
  within_limits({
    model <- experiment_model(experiment, formula)
    treatments <- without_terms_of(model, names(experiment$blocks))
    if (length(treatments$terms) == 0) treatments <- model
    is_plain <- has_intercept(model) && is.null(model$entry) &&
      length(experiment$covariates) == 0
    judged <- if (!is_quick_model(treatments, experiment)) {
      NULL
    } else if (is_plain) {
      judge_columns(treatments, model, experiment)
    } else {
      judge_analysis(new_analysis(experiment, treatments))
    }
    if (!is.null(judged) && !experiment$uses_fit) {
      judged$mixture <- describe_constant_sum(experiment$design, model)
    }
    judged
  })
}

is_quick_model <- function(model, experiment) {
  levels <- vapply(model$variables, nlevels, 1L)
  parameters <- 1 + sum(effect_sizes(without_entry(model), levels))
  runs <- length(model$variables[[1]])
  runs * parameters * (min(runs, parameters) + 30) *
    (1 + length(experiment$strata)) <= report_budget
}

# The efficiency of the `treatments` of a `model`, which are all but its blocks:
# `overall`, and `within` blocks for the terms that lie there. `kept` is the
# share of their D that the blocks leave.
judge_columns <- function(treatments, model, experiment) {
  strata <- experiment$strata
  columns <- model_matrix(treatments$variables, treatments)
  overall <- matrix_efficiency(treatments$own %||% columns)
  rows <- new_frame(strata_rows(columns, strata), "design_strata")
  judged <- list(
    overall = overall, within = overall, D = overall$D, strata = rows,
    has_squares = any(treatments$powers > 1),
    is_sound = overall$rank == overall$parameters
  )
  if (length(strata) == 0 || !judged$is_sound) {
    return(judged)
  }
  terms <- names(columns$df)
  last <- rows[rows$stratum == "Within", ]
  is_within <- terms %in% last$term[which(last$df == columns$df[last$term])]
  residual_df <- last$df[[nrow(last)]]
  has_plots <- length(experiment$description$layout$hard) > 0
  # Nothing is tested between questions.
  if ((has_plots || !all(is_within)) && !is_choice(experiment)) {
    if (nrow(columns$matrix) * count_crossed_blocks(strata)^2 > report_budget) {
      return(NULL)
    }
    tests <- judged$tests <- term_tests(new_analysis(experiment, model))
    is_within <- is_within & terms %in% tests$term[tests$stratum == "Within"]
    if (any(is_within)) {
      residual_df <- tests$error_df[tests$term %in% terms[is_within]]
    }
  }
  is_used <- rep(c(FALSE, is_within), c(1, columns$df))
  own <- columns$matrix[, is_used, drop = FALSE]
  efficiency <- function(blocks) {
    found <- list(
      matrix = within_blocks(own, blocks), df = columns$df[is_within]
    )
    if (any(is_within)) matrix_efficiency(found)$D else 0
  }
  judged$between <- terms[!is_within]
  judged$within <- list(D = efficiency(strata), residual_df = residual_df)
  judged$D <- judged$within$D * all(is_within)
  judged$kept <- judged$within$D / efficiency(list())
  judged
}

# As judge_columns(), by the tests of the fit, for a model that has covariates,
# absorbed entries or no intercept. Terms that the blocks or covariates take
# from are `lost`.
judge_analysis <- function(analysis) {
  model <- analysis$model
  bare <- analysis$columns
  bare$covariates <- NULL
  overall <- layout_efficiency(bare)
  judged <- list(
    overall = overall, D = overall$D, is_relative = !has_intercept(model),
    has_squares = has_intercept(model) && any(model$powers > 1),
    is_sound = overall$rank == overall$parameters,
    strata = if (is.null(model$entry)) {
      rows <- strata_rows(strata_columns(analysis), analysis$strata)
      new_frame(rows, "design_strata")
    }
  )
  if (!judged$is_sound) {
    return(judged)
  }
  judged$within <- layout_efficiency(analysis$columns, analysis$strata)
  judged$D <- judged$within$D
  if (judged$D == 0 || length(analysis$layout$hard) > 0) {
    judged$tests <- term_tests(analysis)
    rows <- judged$within$terms
    judged$lost <- if (judged$tests$is_random) {
      rows$term[judged$tests$df < rows$df]
    } else {
      rows$term[rows$estimable_df < rows$df]
    }
  }
  if (length(c(analysis$strata, analysis$columns$covariates)) > 0) {
    # One block takes the mean out of D, as the others do.
    whole <- list(all = rep(1L, nrow(bare$matrix)))
    judged$kept <- judged$D / layout_efficiency(bare, whole)$D
  }
  judged
}

describe_analysis <- function(name, judged) {
  tests <- judged$tests
  within <- tests$error_df[tests$stratum == "Within" & tests$df > 0]
  if (length(judged$lost) > 0) {
    return(paste0(
      name, " cannot be fitted in this layout, which takes part or all of ",
      some_of(judged$lost), "."
    ))
  }
  c(
    paste(name, "can be fitted, in several strata."),
    describe_tests_between(tests), describe_untested(tests),
    if (length(within) > 0) {
      paste("Within blocks, terms have", format_df(within), "residual df.")
    }
  )
}

describe_verdict <- function(name, judged, experiment) {
  overall <- judged$overall
  if (is.null(overall)) {
    return(paste(name, "is too large for this report; see design_strata()."))
  }
  if (overall$rank < overall$parameters) {
    lost <- overall$terms$term[overall$terms$estimable_df < overall$terms$df]
    return(paste0(
      name, " cannot be fitted: it has ",
      count_of(overall$parameters, "parameter"),
      ", but rank ", big(overall$rank), ".",
      sprintf(" Not wholly estimable: %s.", some_of(lost))[length(lost) > 0]
    ))
  }
  if (!is.null(judged$lost)) {
    return(describe_analysis(name, judged))
  }
  is_found <- any(!is.null(experiment$found_quantities), judged$is_relative)
  figures <- describe_figures(judged, is_found, is_choice(experiment))
  where <- if (is_choice(experiment)) "questions" else "blocks"
  c(
    if (length(judged$between) == 0) {
      within <- if (length(experiment$strata) > 0) paste(" within", where)
      paste0(name, " can be fitted", within, ", with ", figures, ".")
    } else {
      describe_between(name, judged, where, figures)
    },
    if (!is_found && isTRUE(judged$has_squares)) {
      "Squares keep D low in any design."
    }
  )
}

# With squares, D is far below 1 in any design, so it says little by itself.
describe_figures <- function(judged, is_relative, is_choice) {
  paste(collapse = " and ", c(
    if (!is_relative) {
      paste("a D-efficiency of", format_efficiency(judged$within$D))
    } else if (!is.null(judged$kept)) {
      paste(format_efficiency(round(judged$kept, 9)), "of its D-efficiency")
    },
    if (!is_choice || is_relative) {
      paste(format_df(judged$within$residual_df), "residual df")
    }
  ))
}

# A term without a test goes by the stratum of that test, or else by the last
# one that has it.
describe_between <- function(name, judged, where, figures) {
  rows <- judged$strata
  tests <- judged$tests
  is_last <- rows$stratum == "Within"
  is_residual <- !duplicated(rows$stratum, fromLast = TRUE)
  tested <- tests$term[tests$stratum != "Within" & tests$error_df > 0]
  lost <- setdiff(judged$between, tested)
  own <- rows[!is_last & !is_residual & rows$term %in% lost, ]
  is_home <- paste(own$term, own$stratum) %in% paste(tests$term, tests$stratum)
  own <- own[is_home | !own$term %in% own$term[is_home], ]
  own <- own[!duplicated(own$term, fromLast = TRUE), ]
  df <- tapply(rows$df, rows$term, max)[own$term]
  is_part <- own$term %in% rows$term[is_last] | own$df < df
  terms <- ifelse(is_part, paste("part of", own$term), own$term)
  terms <- split(terms, in_order(own$stratum))
  c(
    if (length(lost) == 0) {
      paste(name, "can be fitted, in several strata.")
    } else {
      paste0(name, " cannot be fitted within ", where, ".")
    },
    describe_tests_between(tests),
    sprintf(
      "Confounded with %s, and so without a test: %s.", names(terms),
      vapply(terms, some_of, "")
    ),
    if (judged$within$D > 0) {
      paste0("Within ", where, ", the other terms have ", figures, ".")
    }
  )
}

# Labels that are settings could be taken for quantities.
describe_quadratic <- function(experiment) {
  design <- experiment$design
  numbers <- names(Filter(function(column) {
    is_quantity(column) && !is_code(list(numbers = as.numeric(levels(column))))
  }, design))
  if (!is.null(experiment$description$quantitative) || length(design) < 2 ||
    !fits_in_bytes(design) ||
    !any(vapply(design[numbers], nlevels, 1L) > 2)) {
    return(NULL)
  }
  experiment$description$quantitative <- numbers
  judged <- judge_model(experiment, ~ quad(.))
  if (isTRUE(judged$is_sound) && length(c(judged$between, judged$lost)) == 0) {
    paste0(
      "So can the quadratic model, with ", some_of(numbers, 4), " as ",
      if (length(numbers) > 1) "quantitative factors." else "quantitative."
    )
  }
}
