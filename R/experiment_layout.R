# The strata of an experiment: from `blocks`, a fit, a plan, or the columns.

# `other` says what else the argument takes.
check_layout_argument <- function(blocks, other) {
  is_formula <- inherits(blocks, "formula") && length(blocks) == 2 &&
    !"." %in% all.vars(blocks)
  if (!is_formula && (!is.character(blocks) || anyNA(blocks))) {
    abort_argument(
      "{.arg blocks} must be {other}, names of columns, or a formula of them \\
       such as {.code ~ Rep / Block}, not {describe(blocks)}."
    )
  }
}

# NULL, or the positions of the columns that are `blocks`, and for a formula
# those of each of its `terms`.
given_layout <- function(blocks, source, options, model) {
  names <- names(source$columns)
  if (is.character(blocks)) {
    return(list(blocks = grouping_columns(unique(blocks), source)))
  }
  if (is.null(blocks) && (is.null(source$strata) || options$blocks)) {
    return(NULL)
  }
  terms <- layout_terms(blocks %||% source$strata, source)
  if (is.null(blocks)) {
    return(list(blocks = block_columns(source), terms = terms))
  }
  named <- c(
    if (is.character(options$factors)) options$factors,
    if (inherits(options$factors, "formula")) all.vars(options$factors)
  )
  treatments <- setdiff(sure_factors(source), unlist(terms))
  is_treatment <- function(j) {
    holding <- Filter(function(term) j %in% term, terms)
    is_free <- function() {
      plots <- row_ids(indices(source, holding[[1]]))
      !is_function_of(source, setdiff(holding[[1]], j)[[1]], j) &&
        all(vapply(indices(source, treatments), function(other) {
          !determines(plots, other) &&
            has_all_combinations(source$values[[j]]$index, other)
        }, NA))
    }
    names[[j]] %in% named || (min(lengths(holding)) > 1 &&
      (names[[j]] %in% all.vars(model) ||
        (j %in% sure_factors(source) && is_free())))
  }
  list(
    blocks = Filter(Negate(is_treatment), unique(unlist(terms))), terms = terms
  )
}

layout_terms <- function(formula, source) {
  terms <- tryCatch(
    stats::terms(formula, keep.order = TRUE),
    error = function(error) {
      abort_argument(
        c("{.arg blocks} is not valid.", x = "{conditionMessage(error)}")
      )
    }
  )
  joiners <- c("factor", "as.factor", "interaction")
  columns <- lapply(as.list(attr(terms, "variables"))[-1], function(call) {
    if (variable_name(call) %in% names(source$columns)) {
      return(grouping_columns(variable_name(call), source))
    }
    if (!is.symbol(call) && !rlang::is_call(call, joiners)) {
      abort_argument(
        "{.arg blocks} can only join columns, but has {.code {deparse1(call)}}."
      )
    }
    grouping_columns(all.vars(call), source)
  })
  members <- attr(terms, "factors")
  found <- lapply(seq_along(attr(terms, "term.labels")), function(term) {
    unique(unlist(columns[members[, term] > 0]))
  })
  found[order(attr(terms, "order"))]
}

grouping_columns <- function(names, source) {
  columns <- column_positions(names, names(source$columns), "blocks")
  for (j in columns) {
    problem <- cell_problem(
      source$columns[[j]], source$values[[j]], source$where
    )
    if (!is.null(problem) && !is_merged(source$values[[j]]$index)) {
      abort_design("Column {.val {names(source$columns)[[j]]}} {problem}.")
    }
  }
  columns
}

# The user's word replaces what was guessed of blocks.
with_layout <- function(source, layout) {
  if (is.null(layout)) {
    return(source)
  }
  others <- setdiff(block_columns(source), layout$blocks)
  source$roles[others] <- "not in `blocks`"
  source$roles[setdiff(unlist(layout$terms), layout$blocks)] <- "factor"
  source$roles[layout$blocks] <- "block"
  decided <- c(others, layout$blocks, unlist(layout$terms))
  source$reasons[decided] <- source$doubts[decided] <- ""
  source$doubts[source$doubts == "block"] <- ""
  source$questions <- source$plots <- NULL
  source
}

experiment_strata <- function(experiment) {
  source <- experiment$source
  coding <- experiment$coding
  terms <- experiment$layout$terms
  strata <- if (!is.null(terms)) {
    stats::setNames(
      lapply(terms, function(term) {
        row_ids(lapply(indices(source, term), block_groups, coding$dropped))
      }),
      vapply(terms, function(term) {
        stratum_name(names(source$columns)[term])
      }, "")
    )
  } else if (is_choice(experiment)) {
    list(question = block_groups(source$questions, coding$dropped))
  } else if (!is.null(experiment$plan) || is_sheet(source)) {
    outer_first(coding$blocks)
  } else if (length(coding$blocks) > 0) {
    treatments <- coding$design %||% indices(source, sure_factors(source))
    nested_strata(outer_first(coding$blocks), row_ids(treatments))
  }
  if (!is.null(source$plots)) {
    strata$`whole plot` <- block_groups(source$plots, coding$dropped)
  }
  # Single runs are the last stratum anyway.
  Filter(
    function(groups) !max(groups) %in% c(1, length(groups)), as.list(strata)
  )
}

stratum_name <- function(names) paste(names, collapse = ":")

is_choice <- function(experiment) {
  source <- experiment$source
  is_index <- source$roles == "choice index" | source$doubts == "choice index"
  index <- names(source$columns)[is_index]
  !is.null(source$questions) && !any(index %in% names(experiment$coding$design))
}

# Blocks are often numbered anew in each replicate. Rows and columns that meet
# in single runs are crossed.
nested_strata <- function(blocks, treatments) {
  joint <- function(names) {
    groups <- row_ids(blocks[names])
    if (length(names) > 1 && 2 * max(groups) <= length(groups) &&
      max(groups) > max(vapply(blocks[names], max, 1L))) {
      stats::setNames(list(groups), stratum_name(names))
    }
  }
  is_complete <- vapply(blocks, function(groups) {
    cells <- as.double(max(groups)) * max(treatments)
    length(treatments) > 1 &&
      max(row_ids(list(groups, treatments))) >= 0.85 * cells &&
      is_crossed(distinct_values(groups), list(distinct_values(treatments)))
  }, NA)
  outer <- names(blocks)[is_complete]
  inner <- lapply(names(blocks)[!is_complete], function(name) {
    joint(c(outer, name)) %||% blocks[name]
  })
  strata <- c(
    blocks[outer], joint(outer), do.call(c, inner), joint(names(blocks))
  )
  outer_first(strata[!duplicated(strata)])
}
