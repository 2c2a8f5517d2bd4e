# The codings of the designs in a grid, as a list.
grid_codings <- function(grid, options) {
  # An enumeration that found nothing.
  if (nrow(grid$codes) == 1 && grid$closed &&
    row_cells(grid, 1)[[1]] == ".design") {
    return(list())
  }
  runs <- find_layout(without_side_table(grid), options$header)
  check_last_cell(runs)
  which_design <- match(".design", runs$names)
  if (is.na(which_design)) {
    return(list(table_coding(runs, options)))
  }
  ids <- grid_column(runs, which_design)
  cells <- grid_labels(runs, ids$codes)
  names <- if (is_verbatim(cells)) clean_cells(cells)
  ids <- (names %||% unescape_formulas(cells))[ids$index]
  runs$codes <- runs$codes[, -which_design, drop = FALSE]
  runs$names <- runs$names[-which_design]
  lapply(split(seq_along(ids), factor(ids, unique(ids))), function(rows) {
    table_coding(grid_rows(runs, rows), options)
  })
}

# A file that stops within its last cell would otherwise gain a level.
check_last_cell <- function(runs) {
  if (runs$closed) {
    return(invisible())
  }
  column <- grid_column(runs, ncol(runs$codes))
  counts <- tabulate(column$index)
  position <- column$index[[length(column$index)]]
  last <- grid_labels(runs, column$codes[[position]])
  if (last != "" && counts[[position]] == 1 &&
    any(startsWith(grid_labels(runs, column$codes[counts > 1]), last))) {
    abort_file(c(
      "Line {max(runs$line)} seems cut short: it ends the file with \\
       {.val {last}}, the start of another level.",
      i = "If that is right, end the line with a line break."
    ))
  }
}

# With the option `source_only`, a list of the `source` before it is coded.
table_coding <- function(runs, options) {
  cells <- lapply(seq_along(runs$names), grid_column, grid = runs)
  names <- as_spelled(
    sub("^'", "", trim_cell(runs$names)),
    c(if (is.character(options$factors)) options$factors, names(options$levels))
  )
  settings <- Map(
    `%||%`,
    column_settings(runs, cells, names, declared_settings(options$levels)),
    column_settings(runs, cells, names, runs$listed$settings)
  )
  source <- guess_columns(file_source(runs, cells, names, settings))
  choice <- choose_columns(source, options)
  for (j in intersect(choice$columns, seq_along(cells))) {
    if (is.factor(source$columns[[j]])) {
      labels <- grid_labels(runs, cells[[j]]$codes)
      source <- with_checked_labels(source, j, labels, settings[[j]])
    }
  }
  if (isTRUE(options$source_only)) {
    return(list(source = source))
  }
  code_source(source, options, choice)
}

# Merges the spellings of column `j`, and says what may have been misread.
with_checked_labels <- function(source, j, cells, settings) {
  column <- source$columns[[j]]
  name <- names(source$columns)[[j]]
  if (length(settings) == 0 && is_verbatim(cells)) {
    report_mistyped(column, name, source$where)
    return(source)
  }
  if (length(settings) == 0) {
    report_doubtful_numbers(cells, name)
    report_merged_numbers(cells, name)
  }
  merged <- merge_spellings(column, name, settings)
  if (!identical(levels(merged), levels(column))) {
    source$columns[[j]] <- merged
    source$values[[j]] <- distinct_values(merged)
  }
  if (!all(levels(merged) %in% settings) &&
    !report_mistyped(merged, name, source$where) && !any(source$center)) {
    report_lone_level(merged, name, source$where)
  }
  source
}

file_source <- function(runs, cells, names, settings) {
  is_distinct <- vapply(cells, function(own) {
    length(own$codes) == length(own$index)
  }, NA)
  is_row_names <- runs$has_header & names == "" & is_distinct
  names[is_row_names] <- "row names"
  listed <- as.character(runs$listed$roles)[
    match(names, names(runs$listed$settings))
  ]
  roles <- ifelse(listed %in% "response", "response", "factor")
  source <- new_source(
    stats::setNames(Map(file_column, cells, list(runs), settings), names),
    roles = replace(roles, is_row_names, "bookkeeping"), origin = "file",
    certain = startsWith(runs$names, "'") | listed %in% "factor",
    where = function(row) paste("line", runs$line[[row]])
  )
  if (length(runs$beside) > 0) {
    source$omitted <- paste0(
      "a table beside the runs (column", if (length(runs$beside) > 1) "s", " ",
      some_of(runs$beside), ")"
    )
  }
  source
}
