#' Hand an experiment to DoE.base
#'
#' Gives the runs as DoE.base's class `design`, for its `summary()`,
#' `add.response()`, `lm()`, `GWLP()` and `export.design()`. The result keeps
#' the description, so every function here reads it as it reads `x`, with the
#' responses that were added since.
#'
#' The runs keep their order. A plan is in standard order, so convert its
#' [run_sheet()] to get a random one; `Run` and `Std` then go to `run.order()`.
#' Qualitative factors become R factors, and quantitative ones stay numbers in
#' their own units. Names become syntactic, as DoE.base needs them.
#'
#' | the experiment has | DoE.base's `type` | its `lm()` fits |
#' | --- | --- | --- |
#' | no model, and strength 2 or more | `"oa"` or `"oa.blocked"` | any blocks, and the main effects |
#' | one blocking factor, or nested ones | `"Dopt.blocked"` | the innermost blocks and, by default, all pairs |
#' | whole plots, whose factors go first | `"Dopt.splitplot"` | the model, without the plots |
#' | anything else | `"Dopt"` | any crossed blocks, and the model |
#'
#' `"Dopt"` is DoE.base's name for any design that comes with a formula, and no
#' claim of optimality. Its `lm()` takes numbers in their own units, so get
#' tests from [fit_experiment()], which takes the result too.
#'
#' DoE.base knows one block column, and reads every other column of numbers in a
#' filled CSV file as a response. So the labels of the other columns of the
#' layout start with their name, as in `Row1`.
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
