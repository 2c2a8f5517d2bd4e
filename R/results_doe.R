#' Convert an experiment to a design of DoE.base
#'
#' Converts a plan, a run sheet or another experiment to the class `design` of
#' DoE.base. Use it when you want that package's `summary()`, `add.response()`,
#' `lm()`, `GWLP()` or `export.design()`. The result still records its factors,
#' model and layout, so the functions of this package read it as they read `x`,
#' with any responses that you add later.
#'
#' The runs keep their order. A plan is in standard order, so convert its
#' [run_sheet()] to get a random order. `Run` and `Std` then go to DoE.base's
#' `run.order()`. Qualitative factors become R factors, and quantitative factors
#' stay numbers in their own units. Names are made syntactic, as DoE.base
#' requires, so `Oven heat` becomes `Oven.heat`.
#'
#' DoE.base knows only one block column. When it reads a filled CSV file, it
#' takes every other numeric column as a response. The levels of any other
#' columns of the layout therefore start with the column's name, as in `Row1`.
#'
#' @section The type of the design:
#' DoE.base gives each design a `type`, which decides what its `lm()` fits.
#'
#' * A design of strength 2 or more without a model has the type `"oa"` or
#'   `"oa.blocked"`. `lm()` fits any blocks and the main effects.
#' * A design with one blocking factor, or with nested ones, has the type
#'   `"Dopt.blocked"`. `lm()` fits the innermost blocks and, by default, the
#'   main effects and all two-factor interactions.
#' * A split plot has the type `"Dopt.splitplot"`, and its whole-plot factors
#'   come first. `lm()` fits the model without the whole plots.
#' * Any other design has the type `"Dopt"`. `lm()` fits any crossed blocks and
#'   the model.
#'
#' `"Dopt"` is DoE.base's name for any design that comes with a formula, and
#' does not claim that the design is optimal. That `lm()` leaves quantitative
#' factors in their own units. For tests, use [fit_experiment()], which also
#' takes the converted design.
#'
#' @inheritParams as_experiment
#' @return A data frame of class `design`.
#' @family input and output
#' @examplesIf requireNamespace("DoE.base", quietly = TRUE)
#' plan <- find_design(c(A = 2, B = 2, C = 3), 12)
#' design <- as_doe_design(run_sheet(plan, seed = 1))
#' DoE.base::GWLP(design)
#' Yield <- c(51, 48, 55, 60, 47, 52, 58, 49, 54, 57, 50, 53)
#' design <- DoE.base::add.response(design, Yield)
#' anova(fit_experiment(design))
#' @export
as_doe_design <- function(x, model = NULL, blocks = NULL, quantitative = NULL,
                          plan = NULL, ...) {
  check_given()
  runs <- as_experiment(x, model, blocks, quantitative, plan, ...)
  described <- suppressMessages(read_experiment(runs, new_statement()))
  experiment <- suppressMessages(code_runs(described, center = TRUE))
  description <- attr(runs, "experiment")
  layout <- doe_layout(experiment)
  factors <- union(layout$hard, names(description$factors))
  columns <- doe_columns(runs, experiment, layout)
  used <- c(described_columns(description), description$responses)
  is_order <- names(columns) %in% setdiff(c("Run", "Std"), used) &
    is_sheet(experiment)
  first <- c(layout$block, factors)
  design <- new_frame(columns[union(first, names(columns)[!is_order])])
  syntactic <- stats::setNames(make.names(names(design), TRUE), names(design))
  names(design) <- syntactic
  order <- doe_run_order(columns[is_order], nrow(design))
  structure(
    design,
    desnum = doe_numbers(design, syntactic[c(first, description$responses)]),
    run.order = order,
    design.info = c(
      doe_info(experiment, layout, design, syntactic, factors),
      list(
        randomize = is.unsorted(order$run.no.in.std.order),
        seed = NULL, creator = quote(aberration::as_doe_design(x))
      )
    ),
    experiment = description, class = c("design", "data.frame")
  )
}

# The finest whole `plots` with their `hard` factors, or else the one column
# that is the `block`, or else the `crossed` strata.
doe_layout <- function(experiment) {
  strata <- experiment$strata
  factors <- match(names(experiment$design), names(experiment$columns))
  hard <- fixed_in_strata(
    experiment, stratum_columns(experiment, strata), factors
  )
  if (length(hard) > 0) {
    finest <- which.max(vapply(strata[names(hard)], max, 1L))
    return(list(plots = strata[[names(hard)[[finest]]]], hard = hard[[finest]]))
  }
  finest <- stratum_columns(experiment, finest_blocks(strata))
  if (identical(lengths(finest), 1L)) {
    list(block = finest[[1]])
  } else {
    list(crossed = finest)
  }
}

# The columns of a layout, other than its `block`.
prefixed_columns <- function(experiment, layout) {
  description <- experiment$description
  names <- setdiff(
    described_columns(description),
    c(names(description$factors), layout$block, description$layout$covariates)
  )
  Filter(function(name) is_quantity(factor(experiment$columns[[name]])), names)
}

doe_columns <- function(runs, experiment, layout) {
  columns <- as.list(runs)
  description <- experiment$description
  labels <- setdiff(
    described_columns(description),
    c(description$quantitative, description$layout$covariates)
  )
  # Centre runs would be a third level.
  if (any(experiment$center)) {
    labels <- setdiff(labels, intersect(
      names(description$factors), names(Filter(is.numeric, columns))
    ))
  }
  columns[labels] <- lapply(fit_factors(labels, experiment), function(column) {
    if (nlevels(column) > 1) attr(column, "contrasts") <- doe_contrasts(column)
    column
  })
  numbers <- intersect(description$quantitative, names(columns))
  columns[numbers] <- lapply(experiment$design[numbers], function(column) {
    as.numeric(levels(column))[column]
  })
  for (name in prefixed_columns(experiment, layout)) {
    labels <- paste0(make.names(name), levels(columns[[name]]))
    columns[[name]] <- new_factor(as.integer(columns[[name]]), labels)
  }
  if (any(experiment$center) && is.numeric(columns[["CenterPt"]])) {
    columns$CenterPt <- factor(ifelse(experiment$center, "center", "cube"))
  }
  columns
}

doe_contrasts <- function(column) {
  contrasts <- unit_contrasts(nlevels(column))
  dimnames(contrasts) <- list(levels(column), seq_len(ncol(contrasts)))
  contrasts
}

# `numbers` are the columns Run and Std of a sheet, or none.
doe_run_order <- function(numbers, count) {
  whole <- function(column) {
    if (is_whole(column) && !anyDuplicated(column)) column else seq_len(count)
  }
  std <- as.integer(whole(numbers$Std %||% NA))
  data.frame(
    run.no.in.std.order = std, run.no = as.integer(whole(numbers$Run %||% NA)),
    run.no.std.rp = std
  )
}

# DoE.base's numeric copy of these columns.
doe_numbers <- function(design, names) {
  parts <- lapply(stats::na.omit(names), function(name) {
    column <- design[[name]]
    part <- if (is.factor(column) && nlevels(column) > 1) {
      doe_contrasts(column)[column, , drop = FALSE]
    } else {
      cbind(suppressWarnings(as.numeric(column)))
    }
    dimnames(part) <- list(
      row.names(design), paste0(name, if (ncol(part) > 1) colnames(part))
    )
    part
  })
  do.call(cbind, unname(parts))
}

# The `design.info`, with each column under its `syntactic` name.
doe_info <- function(experiment, layout, design, syntactic, factors) {
  description <- experiment$description
  columns <- design[syntactic[factors]]
  is_number <- vapply(columns, is.numeric, NA)
  is_array <- is.null(description$model) && !any(is_number) &&
    length(c(layout$plots, layout$crossed)) == 0 &&
    cpp_strength(pack_design(experiment$design)) >= 2
  responses <- intersect(description$responses, names(syntactic))
  info <- list(
    type = if (is_array) "oa" else "Dopt", nruns = nrow(design),
    nfactors = length(factors),
    factor.names = lapply(columns, function(column) {
      if (is.numeric(column)) range(column) else levels(column)
    }),
    nlevels = unname(lengths(lapply(experiment$design[factors], used_levels))),
    quantitative = is_number, replications = 1, repeat.only = FALSE,
    response.names = if (length(responses) > 0) unname(syntactic[responses]),
    formula = doe_formula(experiment, layout, syntactic),
    prefixed = unname(syntactic[prefixed_columns(experiment, layout)])
  )
  utils::modifyList(info, doe_layout_info(info, experiment, layout, syntactic))
}

doe_layout_info <- function(info, experiment, layout, syntactic) {
  sizes <- function(groups) {
    sizes <- tabulate(groups)
    if (spread(sizes) == 0) sizes[[1]] else sizes
  }
  if (!is.null(layout$plots)) {
    list(
      type = "Dopt.splitplot", nWPs = max(layout$plots),
      plotsize = sizes(layout$plots), nfac.WP = length(layout$hard),
      nfac.SP = info$nfactors - length(layout$hard)
    )
  } else if (!is.null(layout$block)) {
    groups <- experiment$strata[[layout$block]]
    list(
      type = paste0(info$type, ".blocked"),
      block.name = syntactic[[layout$block]], nblocks = max(groups),
      blocksize = sizes(groups), bbreps = 1, wbreps = 1
    )
  } else {
    list()
  }
}

# DoE.base takes the first terms of a split plot for those of its whole plots.
doe_formula <- function(experiment, layout, syntactic) {
  model <- experiment_model(experiment)
  terms <- lapply(model$terms, as_variable)
  is_hard <- vapply(terms, function(term) {
    is.symbol(term) && as.character(term) %in% layout$hard
  }, NA)
  blocks <- lapply(layout$crossed, function(own) strata_call(list(own)))
  rename <- function(part) {
    if (is.symbol(part)) {
      return(as.name(syntactic[[as_utf8(as.character(part))]]))
    }
    # DoE.base's lm() finds only the variables that are terms themselves.
    if (rlang::is_call(part, "poly")) {
      powers <- lapply(unlist(leaf_powers(part))[-1], function(power) {
        call("I", call("^", part[[2]], as.double(power)))
      })
      part <- call("(", sum_of(c(part[[2]], unname(powers))))
    }
    if (is.call(part)) part[-1] <- lapply(part[-1], rename)
    part
  }
  slopes <- lapply(experiment$description$layout$covariates, as.name)
  terms <- terms[order(!is_hard)]
  parts <- c(if (!has_intercept(model)) 0, blocks, terms, slopes)
  one_sided(sum_of(lapply(unique(parts), rename)))
}
