# The formula and the data of a fit. The data keep their real units, and the
# formula codes them, so every tool that predicts from the fit does so too.

# The `formula`, its `runs`, and whether it `is_mixed`. Functions in the `left`
# side are looked for in `scope`.
coded_model <- function(experiment, analysis, tests, left, scope) {
  model <- analysis$model
  runs <- nrow(experiment$design)
  is_mixed <- tests$is_random && runs > has_intercept(model) +
    sum(analysis$columns$df) + length(experiment$covariates)
  layout <- if (is_mixed) {
    random_terms(experiment, analysis$strata)
  } else if (!tests$is_random) {
    fixed_terms(experiment, analysis$strata)
  }
  numbers <- lapply(experiment$design[model$quantitative], function(column) {
    as.numeric(levels(column))
  })
  ends <- lapply(numbers, range)
  factors <- c(
    fit_factors(setdiff(rownames(model$powers), names(ends)), experiment),
    layout$fixed
  )
  settings <- numbered_settings(experiment, factors)
  factors <- Map(
    coded_factor, factors, names(factors) %in% names(settings), any(model$added)
  )
  covariates <- fitted_covariates(experiment, if (!tests$is_random) analysis$strata)
  columns <- c(
    experiment$results, factors, covariates,
    Map(`[`, numbers, experiment$design[names(numbers)]), layout$random
  )
  columns <- new_frame(columns[!duplicated(names(columns))])
  row.names(columns) <- coded_rows(experiment)
  fixed <- c(if (!is_mixed) layout$terms, lapply(names(covariates), as.name))
  if (has_intercept(model)) {
    scaled <- names(Filter(function(own) any(own != c(-1, 1)), ends))
    right <- c(fixed, coded_terms(model$terms, scaled))
    functions <- coding_functions(ends, settings, names(experiment$results))
  } else {
    centres <- fit_centres(factors, names(layout$fixed), covariates)
    labels <- c(vapply(fixed, deparse, "", backtick = TRUE), model$terms)
    right <- c(0, coded_terms(labels, names(centres), "centered"))
    functions <- list(centered = centering_function(centres))
  }
  if (is_mixed) right <- c(right, layout$terms)
  list(
    formula = stats::as.formula(
      call("~", left, sum_of(right)), list2env(functions, parent = scope)
    ),
    runs = columns, is_mixed = is_mixed
  )
}

# Those that add to the fixed `blocks` and to each other.
fitted_covariates <- function(experiment, blocks) {
  covariates <- experiment$covariates
  if (length(covariates) == 0) {
    return(NULL)
  }
  found <- qr(without_noise(within_blocks(covariate_columns(covariates), blocks)))
  is_kept <- seq_along(covariates) %in% found$pivot[seq_len(found$rank)]
  if (!all(is_kept)) {
    inform_aberration(
      "The fit has no slope for {some_of(names(covariates)[!is_kept])}, which \\
       the blocks, the mean or other covariates already account for."
    )
  }
  covariates[is_kept]
}

# Without an intercept, lm() would give the first factor a column for each
# level. So each factor enters as its contrasts, which for the `blocks` sum to 0
# over the runs, and each covariate less its mean.
fit_centres <- function(factors, blocks, covariates) {
  c(lapply(covariates, mean), Map(function(column, name) {
    contrasts <- attr(column, "contrasts")
    if (is.null(contrasts)) {
      return(if (name %in% blocks) mean(column) else 0)
    }
    if (name %in% blocks) {
      means <- colMeans(contrasts[as.integer(column), , drop = FALSE])
      contrasts <- t(t(contrasts) - means)
    }
    contrasts
  }, factors, names(factors)))
}

# As coding_functions().
centering_function <- function(centres) {
  centered <- function(x) {
    name <- as.character(substitute(x))
    own <- centres[[name]]
    if (is.null(own)) stop(name, " is no qualitative factor or covariate.")
    if (!is.matrix(own)) {
      return(if (is.factor(x)) as.numeric(levels(x))[x] - own else x - own)
    }
    rows <- if (is.numeric(x)) {
      labels <- suppressWarnings(as.numeric(rownames(own)))
      match(signif(x, 12), signif(labels, 12), incomparables = NA)
    } else {
      match(as.character(x), rownames(own))
    }
    others <- x[is.na(rows) & !is.na(x)]
    if (length(others) > 0) {
      stop(name, " = ", others[[1]], " is none of its levels.", call. = FALSE)
    }
    `rownames<-`(own[rows, , drop = FALSE], NULL)
  }
  `environment<-`(centered, list2env(mget("centres"), parent = baseenv()))
}

# With a call of `coder` around these `variables`, and plain powers in poly().
coded_terms <- function(labels, variables, coder = "coded") {
  recode <- function(part) {
    part <- without_coding(part)
    if (coder == "centered" && is_factor_call(part)) part <- part[[2]]
    if (is.symbol(part) && as_utf8(as.character(part)) %in% variables) {
      return(call(coder, part))
    }
    if (is.call(part)) part[-1] <- lapply(part[-1], recode)
    if (rlang::is_call(part, "poly")) part$raw <- TRUE
    part
  }
  lapply(lapply(labels, as_variable), recode)
}

# Factors of the design, and the groups of other columns under their own labels.
fit_factors <- function(names, experiment) {
  lapply(rlang::set_names(as.character(names)), function(name) {
    if (name %in% names(experiment$design)) {
      return(experiment$design[[name]])
    }
    groups <- stratum_groups(experiment, list(name))[[1]]
    column <- with_value_labels(experiment$columns[[name]])
    # Merged cells have their label in the first run only.
    droplevels(addNA(column[match(groups, groups)[coded_rows(experiment)]]))
  })
}

# By name, the labels of those `factors` that new data may have as numbers. An R
# factor of -1 and 1 could not be told from FrF2's own coding.
numbered_settings <- function(experiment, factors) {
  given <- experiment$as_given %||% experiment$columns
  is_number <- vapply(names(factors), function(name) {
    is_quantity(factors[[name]]) && (!is_signs(levels(factors[[name]])) ||
      experiment$origin == "file" || is.numeric(given[[name]]))
  }, NA)
  lapply(factors[is_number], levels)
}

is_signs <- function(labels) setequal(as.numeric(labels), c(-1, 1))

# Settings of -1 and 1 are their own contrast, unless lm() must see a factor to
# add the `margins` that the model lacks.
coded_factor <- function(column, is_number, margins) {
  labels <- levels(column)
  if (is_number && !margins && is_signs(labels)) {
    return(as.numeric(labels)[column])
  }
  contrasts <- unit_contrasts(length(labels))
  dimnames(contrasts) <- list(labels, if (length(labels) == 2) {
    paste0("[", labels[[2]], "]")
  } else {
    paste0(".", seq_len(ncol(contrasts)))
  })
  structure(
    as.integer(column),
    levels = labels, contrasts = contrasts,
    class = c("fitted_factor", "factor")
  )
}

# New data may have its settings as numbers, dates or TRUE and FALSE.
#' @importFrom stats makepredictcall
#' @export
makepredictcall.fitted_factor <- function(var, call) {
  if (is.symbol(call)) call("as_setting", call) else call
}

# A fit is saved with these functions, so they use nothing but base R. FrF2
# refits a model to its frame, which has the `responses`, and each variable put
# as -1 and 1, or as 0 where it is held at its mean. Both let such a frame pass.
coding_functions <- function(ends, settings, responses) {
  coded <- function(x) {
    name <- as.character(substitute(x))
    own <- deparse(sys.call())
    found <- intersect(c(name, own, make.names(own)), names(parent.frame()))
    if (length(found) > 0 && found[[1]] != name) {
      return(get(found[[1]], parent.frame()))
    }
    range <- ends[[name]]
    if (is.null(range)) stop(name, " is not a quantitative factor.")
    if (is.factor(x)) x <- as.numeric(levels(x))[x]
    2 * (x - range[[1]]) / (range[[2]] - range[[1]]) - 1
  }
  as_setting <- function(x) {
    name <- as.character(substitute(x))
    if (!is.numeric(x)) {
      return(as.factor(x))
    }
    if (is.null(settings[[name]])) {
      return(x)
    }
    data <- as.list(parent.frame(), all.names = TRUE)
    data[[name]] <- x
    given <- Filter(is.numeric, data[names(data) %in% names(settings)])
    factors <- Map(function(numbers, labels) {
      factor(signif(numbers, 12), signif(as.numeric(labels), 12), labels)
    }, given, settings[names(given)])
    others <- unlist(Map(function(numbers, found, name) {
      sprintf("%s = %s", name, numbers[is.na(found) & !is.na(numbers)])
    }, given, factors, names(given)))
    response <- data[[responses[[1]]]]
    is_frame <- !is.null(response) && (length(others) > 0 ||
      (identical(response, numeric(4)) && all(unlist(data) %in% -1:1)))
    if (length(others) > 0 && !is_frame) {
      stop(others[[1]], " is none of the factor's levels.", call. = FALSE)
    }
    if (is_frame) x else factors[[name]]
  }
  home <- list2env(mget(c("ends", "settings", "responses")), parent = baseenv())
  lapply(list(coded = coded, as_setting = as_setting), `environment<-`, home)
}

stratum_columns <- function(experiment, strata) {
  all <- experiment$description$layout$strata
  all[match(names(strata), vapply(all, stratum_name, ""))]
}

# The `terms` of fixed blocks, and their columns. A stratum of several columns
# gets one of its own, as lm() would put their interaction after the treatments.
fixed_terms <- function(experiment, strata) {
  parts <- stratum_columns(experiment, finest_blocks(strata))
  names <- vapply(parts, paste, "", collapse = ".")
  is_joint <- lengths(parts) > 1
  names[is_joint] <- unused_names(names[is_joint], names(experiment$columns))
  columns <- lapply(parts, function(own) {
    interaction(unname(fit_factors(own, experiment)), drop = TRUE)
  })
  list(terms = lapply(names, as.name), fixed = stats::setNames(columns, names))
}

random_terms <- function(experiment, strata) {
  parts <- stratum_columns(experiment, strata[!duplicated(strata)])
  list(
    terms = lapply(parts, function(own) {
      call("(", call("|", 1, strata_call(list(own))))
    }),
    random = fit_factors(unique(unlist(parts)), experiment)
  )
}
