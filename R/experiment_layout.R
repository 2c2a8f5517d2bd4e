# The layout of an experiment: from the user's word, a fit, a description, or
# the columns that are blocks.

# NULL, or the positions of the columns that the user or a fit calls `blocks`,
# and for a formula those of each of its `terms`.
given_layout <- function(source, statement) {
  layout <- statement$layout
  argument <- statement$stated_in
  if (is.character(layout)) {
    return(list(blocks = grouping_columns(unique(layout), source, argument)))
  }
  if (is.null(layout) && (is.null(source$strata) || statement$blocks)) {
    return(NULL)
  }
  terms <- layout_terms(layout %||% source$strata, source, argument)
  if (is.null(layout)) {
    return(list(blocks = block_columns(source), terms = terms))
  }
  is_block <- function(j) !is_treatment(j, terms, source, statement)
  list(blocks = Filter(is_block, unique(unlist(terms))), terms = terms)
}

# As Variety in `~ Block / Variety`, a factor may help to name whole plots.
is_treatment <- function(j, terms, source, statement) {
  name <- names(source$columns)[[j]]
  factors <- statement$factors
  holding <- Filter(function(term) j %in% term, terms)
  sure <- Filter(function(other) {
    length(source$values[[other]]) > 0 && !anyNA(source$values[[other]]$index)
  }, which(source$roles == "factor"))
  is_free <- function() {
    plots <- row_ids(indices(source, holding[[1]]))
    others <- indices(source, setdiff(sure, unlist(terms)))
    !is_function_of(source, setdiff(holding[[1]], j)[[1]], j) &&
      all(vapply(others, function(other) {
        !determines(plots, other) &&
          has_all_combinations(source$values[[j]]$index, other)
      }, NA))
  }
  name %in% (if (is.character(factors)) factors else all.vars(factors)) ||
    (min(lengths(holding)) > 1 && (name %in% all.vars(statement$model) ||
      (j %in% sure && (source$certain[[j]] || is_free()))))
}

layout_terms <- function(formula, source, argument) {
  terms <- tryCatch(
    stats::terms(formula, keep.order = TRUE),
    error = function(error) {
      abort_argument(c(
        "{.arg {argument}} is not valid.",
        x = "{conditionMessage(error)}"
      ))
    }
  )
  joiners <- c("factor", "as.factor", "interaction")
  columns <- lapply(as.list(attr(terms, "variables"))[-1], function(call) {
    if (variable_name(call) %in% names(source$columns)) {
      return(grouping_columns(variable_name(call), source, argument))
    }
    if (!is.symbol(call) && !rlang::is_call(call, joiners)) {
      abort_argument(
        "The layout in {.arg {argument}} can only join columns, but has \\
         {.code {deparse1(call)}}."
      )
    }
    grouping_columns(all.vars(call), source, argument)
  })
  members <- attr(terms, "factors")
  found <- lapply(seq_along(attr(terms, "term.labels")), function(term) {
    unique(unlist(columns[members[, term] > 0]))
  })
  found[order(attr(terms, "order"))]
}

grouping_columns <- function(names, source, argument) {
  columns <- column_positions(names, names(source$columns), argument)
  check_cells(source, columns[lengths(source$values[columns]) == 0])
  columns
}

# The user's word replaces what was known or guessed of blocks.
with_layout_roles <- function(source, given) {
  source <- with_covariate_roles(source, given)
  if (is.null(given)) {
    return(source)
  }
  given <- without_covariates(given, source)
  others <- setdiff(block_columns(source), given$blocks)
  source$roles[others] <- "not in `blocks`"
  source$roles[setdiff(unlist(given$terms), given$blocks)] <- "factor"
  source$roles[given$blocks] <- "block"
  decided <- c(others, given$blocks, unlist(given$terms))
  source$reasons[decided] <- source$doubts[decided] <- ""
  source$doubts[source$doubts == "block"] <- ""
  source$responses <- setdiff(source$responses, decided)
  source$questions <- source$units <- NULL
  source
}

# Adds a column for the questions of a survey, which are then its `units`. Where
# the columns that tell questions apart are factors, there are none.
with_questions <- function(source, chosen) {
  if ("choice index" %in% c(source$roles[chosen], source$doubts[chosen])) {
    source$questions <- NULL
  }
  if (is.null(source$questions)) {
    return(source)
  }
  name <- unused_names("question", names(source$columns))
  source$units <- list(name)
  add_columns(source, stats::setNames(list(source$questions), name))
}

experiment_layout <- function(experiment, given, chosen) {
  names <- names(experiment$columns)
  known <- experiment$known$layout %||% new_layout()
  is_block <- experiment$roles == "block" | experiment$doubts == "block"
  blocks <- names[setdiff(which(is_block & lengths(experiment$values)), chosen)]
  layout <- if (is.null(given) && all(blocks %in% names(known$blocks))) {
    without_blocks(known, setdiff(names(known$blocks), blocks))
  } else {
    new_layout(unlabelled(blocks), variance_ratio = known$variance_ratio)
  }
  layout$covariates <- experiment$covariate_names
  if (!is.null(given$terms)) {
    terms <- without_covariates(given, experiment)$terms
    layout$strata <- lapply(terms, function(term) names[term])
  }
  if (isTRUE(experiment$statement$is_unordered)) {
    counts <- vapply(stratum_groups(experiment, layout$strata), max, 1L)
    layout$strata <- layout$strata[order(counts)]
  }
  if (!is.null(experiment$questions)) {
    layout[c("strata", "basis")] <- list(list(), "questions")
  }
  layout <- with_all_strata(layout, experiment, chosen)
  if (!is.null(experiment$statement$layout)) {
    layout$basis <- "stated"
    layout$hard <- fixed_in_strata(experiment, layout$strata, chosen)
  } else if (!is.null(given)) {
    layout$basis <- "fitted"
  }
  layout
}

# An object's own units come after the blocks that they do not name, and with
# them its variance ratios. Those that have become factors are none.
with_all_strata <- function(layout, experiment, chosen) {
  factors <- names(experiment$columns)[chosen]
  units <- Filter(function(own) !own[[1]] %in% factors, experiment$units)
  blocks <- setdiff(names(layout$blocks), unlist(units))
  layout$strata <- c(
    layout$strata %||% found_strata(experiment, blocks, chosen), units
  )
  if (length(units) > 0 && is.null(experiment$questions)) {
    layout$hard <- fixed_in_strata(experiment, layout$strata, chosen)
  }
  layout$variance_ratio <- experiment$made$ratio %||% layout$variance_ratio
  layout
}

# These columns are no longer blocks, and make no strata.
without_blocks <- function(layout, names) {
  names <- intersect(names, names(layout$blocks))
  if (length(names) > 0) {
    layout$blocks[names] <- NULL
    layout["strata"] <- list(
      Filter(function(own) !any(own %in% names), layout$strata)
    )
    layout$hard[names] <- NULL
  }
  layout
}

# One variance ratio for all of the strata with these `names`, or one for each.
stratum_ratios <- function(layout, names) {
  ratio <- layout$variance_ratio
  if (is.null(names(ratio)) || length(names) == 0) {
    return(unname(ratio[[1]]))
  }
  ifelse(names %in% names(ratio), ratio[names], 1)
}

stratum_name <- function(names) paste(names, collapse = ":")

# The group numbers of each stratum, by its name, without the `dropped` rows.
stratum_groups <- function(source, strata, dropped = NULL) {
  groups <- lapply(strata, function(columns) {
    row_ids(lapply(indices(source, columns), block_groups, dropped))
  })
  names(groups) <- unlist(lapply(strata, stratum_name))
  groups
}

fixed_in_strata <- function(source, strata, chosen) {
  Filter(length, lapply(stratum_groups(source, strata), function(groups) {
    is_fixed <- vapply(indices(source, chosen), determines, NA, finer = groups)
    if (anyDuplicated(groups)) names(source$columns)[chosen[is_fixed]]
  }))
}

# Blocks are often numbered anew in each replicate, though not on a run sheet.
# Rows and columns that meet in single runs are crossed.
found_strata <- function(source, names, factors) {
  if (length(names) < 2) {
    return(as.list(names))
  }
  dropped <- c(source$holdout, which(source$center %||% FALSE))
  if (length(dropped) >= NROW(source$columns[[1]])) dropped <- NULL
  blocks <- outer_first(stratum_groups(source, as.list(names), dropped))
  if (is_sheet(source)) {
    return(as.list(names(blocks)))
  }
  blocks <- Filter(function(groups) max(groups) > 1, blocks)
  joint <- function(names) {
    groups <- row_ids(blocks[names])
    is_new <- length(names) > 1 && 2 * max(groups) <= length(groups) &&
      max(groups) > max(vapply(blocks[names], max, 1L))
    if (is_new) list(names)
  }
  factors <- factors[lengths(source$values[factors]) > 0]
  treatments <- stratum_groups(source, list(factors), dropped)[[1]]
  is_complete <- vapply(blocks, function(groups) {
    cells <- as.double(max(groups)) * max(treatments)
    length(treatments) > 1 &&
      max(row_ids(list(groups, treatments))) >= 0.85 * cells &&
      is_crossed(distinct_values(groups), list(distinct_values(treatments)))
  }, NA)
  outer <- names(blocks)[is_complete]
  inner <- lapply(names(blocks)[!is_complete], function(name) {
    joint(c(outer, name)) %||% list(name)
  })
  strata <- c(
    as.list(outer), joint(outer), do.call(c, inner), joint(names(blocks))
  )
  groups <- stats::setNames(
    stratum_groups(source, strata, dropped), seq_along(strata)
  )
  strata[as.integer(names(outer_first(groups[!duplicated(groups)])))]
}

# The experiment with these columns as further blocks.
with_more_blocks <- function(experiment, names) {
  description <- experiment$description
  names <- c(names(description$layout$blocks), names)
  factors <- match(names(description$factors), names(experiment$columns))
  experiment$description$layout <- new_layout(
    unlabelled(names), found_strata(experiment, names, factors)
  )
  experiment
}

is_choice <- function(experiment) {
  experiment$description$layout$basis == "questions"
}

# Strata as Error() has them, with `Rep / Block` for `Rep + Rep:Block`. `wrap()`
# turns a name into its variable.
strata_call <- function(strata, wrap = as.name) {
  parts <- list()
  outer <- NULL
  for (columns in strata) {
    if (length(columns) > 1 && identical(utils::head(columns, -1), outer)) {
      last <- length(parts)
      parts[[last]] <- call("/", parts[[last]], wrap(utils::tail(columns, 1)))
    } else {
      parts <- c(parts, Reduce(function(left, right) {
        call(":", left, right)
      }, lapply(columns, wrap)))
    }
    outer <- columns
  }
  sum_of(parts)
}
