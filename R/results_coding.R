# The formula and the data of a fit. The data keep their real units, and the
# formula codes them, so every tool that predicts from the fit does so too.

# The `formula`, its `runs`, and whether it `is_mixed`. Functions in the `left`
# side are looked for in `scope`.
coded_model <- function(experiment, analysis, tests, left, scope) {
  model <- analysis$model
  runs <- nrow(experiment$design)
  is_mixed <- tests$is_random && runs > ncol(analysis$columns$matrix)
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
  columns <- c(
    experiment$results, factors,
    Map(`[`, numbers, experiment$design[names(numbers)]), layout$random
  )
  columns <- new_frame(columns[!duplicated(names(columns))])
  row.names(columns) <- coded_rows(experiment)
  terms <- coded_terms(
    model, names(Filter(function(own) any(own != c(-1, 1)), ends))
  )
  right <- if (is_mixed) c(terms, layout$terms) else c(layout$terms, terms)
  functions <- coding_functions(ends, settings, names(experiment$results))
  list(
    formula = stats::as.formula(
      call("~", left, sum_of(right)), list2env(functions, parent = scope)
    ),
    runs = columns, is_mixed = is_mixed
  )
}

# With coded() around the variables `scaled`, and plain powers in poly().
coded_terms <- function(model, scaled) {
  recode <- function(part) {
    part <- without_coding(part)
    if (is.symbol(part) && as_utf8(as.character(part)) %in% scaled) {
      return(call("coded", part))
    }
    if (is.call(part)) part[-1] <- lapply(part[-1], recode)
    if (rlang::is_call(part, "poly")) part$raw <- TRUE
    part
  }
  lapply(lapply(model$terms, as_variable), recode)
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
