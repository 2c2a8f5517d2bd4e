coding_options <- function(factors = NULL, levels = NULL, blocks = FALSE,
                           center = FALSE) {
  list(
    factors = factors, levels = levels, blocks = check_flag(blocks, "blocks"),
    center = check_flag(center, "center")
  )
}

# Other packages may have methods of as_coded_design(), which explain nothing.
has_own_coding <- function(x) {
  any(vapply(oldClass(x), function(class) {
    !is.null(utils::getS3method("as_coded_design", class, TRUE, globalenv()))
  }, NA))
}

# For the functions that need more of `x` than its coded design.
object_source <- function(x) {
  find_columns(if (has_own_coding(x)) as_coded_design(x) else x)
}

# The coding of a guessed source: the `design`, the rows that it has `dropped`,
# the `blocks` that it leaves out, and from explain_coding() the columns that
# are `left_out` and the `notes` on them.
code_source <- function(source, options = coding_options(),
                        choice = choose_columns(source, options)) {
  columns <- source$columns[choice$columns]
  values <- source$values[choice$columns]
  check_distinct_names(names(columns))
  check_size(if (length(columns)) NROW(columns[[1]]), length(columns))
  check_columns(source, choice)

  is_status <- c(source$roles[choice$columns], source$doubts[choice$columns]) ==
    "card status"
  dropped <- list(
    "holdout or simulation run" = if (!any(is_status)) source$holdout,
    "centre run" = if (!options$center) which(source$center %||% FALSE)
  )
  rows <- unique(unlist(dropped, use.names = FALSE))
  if (length(rows) > 0) {
    columns <- lapply(columns, drop_runs, rows)
    check_size(length(columns[[1]]), length(columns))
    values <- lapply(columns, distinct_values)
  }
  declared <- declared_levels(options$levels, columns, values)
  source$where <- where_without(source, rows)
  coded <- Map(
    code_column, columns, names(columns), declared, values, list(source)
  )
  coded <- new_frame(coded, "coded_design")
  blocks <- left_out_blocks(source, choice$columns, rows)
  coding <- explain_coding(source, choice, lengths(dropped), coded, blocks)
  if (!options$center && length(rows) == 0 && !isFALSE(source$center)) {
    report_likely_center(coded)
  }
  c(coding, list(design = coded, dropped = rows, blocks = blocks))
}

# One error for all the columns that cannot be factors, or may not be.
check_columns <- function(source, choice) {
  problems <- lapply(choice$columns, function(j) {
    values <- source$values[[j]]
    is_unclear <- source$roles[[j]] == "unclear" && !j %in% choice$named
    problem <- cell_problem(source$columns[[j]], values, source$where)
    problem %||% if (is_unclear) {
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
  names <- names(source$columns)[choice$columns]
  # Beyond a screenful, the call at the end still tells them apart.
  shown <- utils::head(which(is_bad), 20)
  lines <- sprintf(
    "Column {.val {names[[%d]]}} {problems[[%d]]}.", shown, shown
  )
  names(lines) <- c("", rep("x", length(shown) - 1))
  is_usable <- !is_bad | source$roles[choice$columns] == "unclear"
  abort_design(
    c(
      lines,
      x = if (sum(is_bad) > 20) "And {sum(is_bad) - 20} more.",
      i = if (!all(is_usable)) "Mend such runs, or leave the column out.",
      i = if (any(is_usable)) "Name the factors; add any that belong:"
    ),
    footer = if (any(is_usable)) {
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

# A level that only these runs had goes with them.
drop_runs <- function(column, dropped) {
  kept <- column[-dropped]
  if (!is.factor(column)) {
    return(kept)
  }
  count <- nlevels(column)
  stays <- tabulate(kept, count) > 0 | tabulate(column[dropped], count) == 0
  new_factor(cumsum(stays)[unclass(kept)], levels(column)[stays])
}

check_size <- function(runs, factors) {
  if (factors == 0) {
    abort_design(c(
      "The design has no factors.",
      i = "If columns were taken for something else, name them in \\
           {.arg factors}."
    ))
  }
  if (runs == 0) abort_design("The design has no runs.")
  limits <- cpp_limits()
  if (runs > limits$runs || factors > limits$factors) {
    abort_aberration(
      "too_large",
      "The design has {count_of(runs, 'run')} and \\
       {count_of(factors, 'factor')}; the limits are {big(limits$runs)} and \\
       {big(limits$factors)}."
    )
  }
}
