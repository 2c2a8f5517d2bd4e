# Codes the runs of a described experiment.

# The experiment with its `design`, the rows that are `dropped` and words for
# them as `others`, and the group numbers of its `blocks`, of the `groups` of
# all its strata, and of those `strata` that have neither one run nor all.
# `undone` are further rows to drop.
code_runs <- function(experiment, center = experiment$statement$center,
                      undone = integer()) {
  chosen <- factor_columns(experiment)
  is_status <- "card status" %in%
    c(experiment$roles[chosen], experiment$doubts[chosen])
  dropped <- list(
    "holdout or simulation run" = if (!is_status) experiment$holdout,
    "centre run" = if (!center) which(experiment$center %||% FALSE)
  )
  counts <- lengths(lapply(dropped, setdiff, undone))
  experiment$others <- c(
    unlist(Map(count_of, counts, names(counts))[counts > 0]), experiment$omitted
  )
  experiment$dropped <- sort(unique(c(unlist(dropped, FALSE, FALSE), undone)))
  if (!isTRUE(experiment$needs_no_design)) {
    experiment$design <- in_file(experiment, code_factors(experiment, chosen))
  }
  experiment$may_hide_center <-
    !center && !any(experiment$center) && !isFALSE(experiment$center)
  layout <- experiment$description$layout
  groups_of <- function(strata) {
    stratum_groups(experiment, strata, experiment$dropped)
  }
  experiment$blocks <- Filter(
    function(own) max(own) > 1, groups_of(as.list(names(layout$blocks)))
  )
  experiment$groups <- groups_of(layout$strata)
  # Single runs are the last stratum anyway.
  experiment$strata <- Filter(
    function(own) !max(own) %in% c(1, length(own)), experiment$groups
  )
  experiment
}

factor_columns <- function(experiment) {
  match(names(experiment$description$factors), names(experiment$columns))
}

code_factors <- function(experiment, chosen) {
  description <- experiment$description
  columns <- experiment$columns[chosen]
  values <- experiment$values[chosen]
  rows <- experiment$dropped
  check_size(if (length(columns)) NROW(columns[[1]]), length(columns))
  check_columns(experiment, chosen, rows)
  levels <- experiment$statement$levels
  if (is.null(levels)) {
    is_label <- !names(columns) %in% description$quantitative
    columns[is_label] <- lapply(columns[is_label], with_value_labels)
  }
  if (length(rows) > 0) {
    planned <- if (description$basis == "plan") description$factors
    columns <- Map(function(column, name) {
      drop_runs(column, rows, planned[[name]])
    }, columns, names(columns))
    check_size(length(columns[[1]]), length(columns))
    values <- lapply(columns, distinct_values)
  }
  declared <- declared_levels(levels, columns, values)
  source <- list(
    origin = experiment$origin, quantitative = description$quantitative
  )
  source$where <- where_without(experiment, rows)
  coded <- Map(function(column, name, declared, values) {
    # Labels that a description lacks are named elsewhere.
    if (!is.null(description$factors[[name]])) source$origin <- "file"
    code_column(column, name, declared, values, source)
  }, columns, names(columns), declared, values)
  new_frame(coded, "coded_design")
}

# Why column `j` cannot be a factor or a block in the rows that stay, or NULL.
column_problem <- function(source, j, dropped = NULL) {
  values <- source$values[[j]]
  if (!is.null(values)) values$index[dropped] <- 0L
  cell_problem(source$columns[[j]], values, source$where)
}

check_cells <- function(source, columns, dropped = NULL) {
  for (j in columns) {
    problem <- column_problem(source, j, dropped)
    if (!is.null(problem) && !is_merged(source$values[[j]]$index)) {
      abort_design("Column {.val {names(source$columns)[[j]]}} {problem}.")
    }
  }
}

# One error for all the columns that cannot be factors, or may not be.
check_columns <- function(source, chosen, dropped) {
  problems <- lapply(chosen, function(j) {
    values <- source$values[[j]]
    is_unclear <- source$roles[[j]] == "unclear" && !j %in% source$named
    column_problem(source, j, dropped) %||% if (is_unclear) {
      paste(
        "looks like a measurement or run label: it has",
        big(length(values$counts)), "different values in",
        big(length(values$index)), "runs"
      )
    }
  })
  is_bad <- lengths(problems) > 0
  if (!any(is_bad)) {
    return(invisible())
  }
  names <- names(source$columns)[chosen]
  # Beyond a screenful, the call at the end still tells them apart.
  shown <- utils::head(which(is_bad), 20)
  lines <- sprintf(
    "Column {.val {names[[%d]]}} {problems[[%d]]}.", shown, shown
  )
  names(lines) <- c("", rep("x", length(shown) - 1))
  is_usable <- !is_bad | source$roles[chosen] == "unclear"
  has_choice <- any(is_usable) && source$description$basis != "plan" &&
    !states_factors(source$statement, source)
  abort_design(
    c(
      lines,
      x = if (sum(is_bad) > 20) "And {sum(is_bad) - 20} more.",
      i = if (!all(is_usable)) "Mend such runs, or leave the column out.",
      i = if (has_choice) "Name the factors; add any that belong:"
    ),
    footer = if (has_choice) {
      call_to_paste(names[if (all(is_bad)) is_usable else !is_bad])
    }
  )
}

# Names a row among those that are not `dropped`.
where_without <- function(source, dropped) {
  force(source)
  function(row) {
    source$where(setdiff(seq_len(row + length(dropped)), dropped)[[row]])
  }
}

# A level that only these runs had goes with them, unless it was `planned` or
# the column would then not vary.
drop_runs <- function(column, dropped, planned = NULL) {
  kept <- column[-dropped]
  if (!is.factor(column)) {
    if (length(unique(kept)) > 1) {
      return(kept)
    }
    column <- code_values(distinct_values(column))
  }
  count <- nlevels(column)
  codes <- as.integer(column)
  stays <- tabulate(codes[-dropped], count) > 0 | levels(column) %in% planned |
    tabulate(codes[dropped], count) == 0
  if (sum(stays) < 2) stays[] <- TRUE
  new_factor(cumsum(stays)[codes[-dropped]], levels(column)[stays])
}

# All the runs of a source, as as_coded_design() codes them.
code_source <- function(source, options = read_options()) {
  experiment <- describe_source(with_roles(source, options), options, TRUE)
  explain_coding(code_runs(experiment))
}

# The rows of the table that the coded design has.
coded_rows <- function(experiment) {
  rows <- seq_len(NROW(experiment$columns[[1]]))
  if (length(experiment$dropped) > 0) rows[-experiment$dropped] else rows
}
