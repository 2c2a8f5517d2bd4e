# The sources of the designs in a grid, as a list. `listed` has the labels of
# the columns that a description knows, by name.
grid_sources <- function(grid, options, listed) {
  # An enumeration that found nothing.
  if (nrow(grid$codes) == 1 && grid$closed &&
    row_cells(grid, 1)[[1]] == ".design") {
    return(list())
  }
  runs <- find_layout(without_side_table(grid), options$header)
  check_last_cell(runs)
  which_design <- match(".design", runs$names)
  if (is.na(which_design)) {
    return(list(table_source(runs, options, listed)))
  }
  ids <- grid_column(runs, which_design)
  cells <- grid_labels(runs, ids$codes)
  names <- if (is_verbatim(cells)) clean_cells(cells)
  ids <- (names %||% unescape_formulas(cells))[ids$index]
  runs$codes <- runs$codes[, -which_design, drop = FALSE]
  runs$names <- runs$names[-which_design]
  lapply(split(seq_along(ids), factor(ids, unique(ids))), function(rows) {
    table_source(grid_rows(runs, rows), options, listed)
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

# The source keeps the `unchecked` cells and settings of each column, since only
# those of its factors are worth a message. `written()` gives a column's cells.
table_source <- function(runs, options, listed) {
  cells <- lapply(seq_along(runs$names), grid_column, grid = runs)
  names <- as_spelled(sub("^'", "", trim_cell(runs$names)), c(
    if (is.character(options$factors)) options$factors, names(options$levels),
    names(listed)
  ))
  settings <- Map(
    `%||%`,
    column_settings(runs, cells, names, declared_settings(options$levels)),
    column_settings(runs, cells, names, listed)
  )
  is_distinct <- vapply(cells, function(own) {
    length(own$codes) == length(own$index)
  }, NA)
  is_row_names <- runs$has_header & names == "" & is_distinct
  names[is_row_names] <- "row names"
  lines <- runs$line
  source <- new_source(
    stats::setNames(Map(file_column, cells, list(runs), settings), names),
    roles = ifelse(is_row_names, "bookkeeping", "factor"), origin = "file",
    certain = startsWith(runs$names, "'"),
    where = function(row) paste("line", lines[[row]])
  )
  source$unchecked <- Map(function(column, own, settings) {
    if (is.factor(column)) {
      list(cells = grid_labels(runs, own$codes), settings = settings)
    }
  }, unname(source$columns), cells, settings)
  source$written <- function(j) grid_labels(runs, runs$codes[, j])
  if (length(runs$beside) > 0) {
    source$omitted <- paste0(
      "a table beside the runs (column", if (length(runs$beside) > 1) "s", " ",
      some_of(runs$beside), ")"
    )
  }
  source
}

# A description has checked its own factors.
with_checked_labels <- function(source, factors) {
  listed <- names(Filter(length, source$known$factors))
  for (j in intersect(factors, which(lengths(source$unchecked) > 0))) {
    own <- source$unchecked[[j]]
    if (!names(source$columns)[[j]] %in% listed) {
      source <- with_checked_column(source, j, own$cells, own$settings)
    }
  }
  source
}

# Merges the spellings of column `j`, and says what may have been misread.
with_checked_column <- function(source, j, cells, settings) {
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
