# The codings of the designs in a grid, as a list.
grid_codings <- function(grid, options) {
  runs <- find_layout(without_side_table(grid), options$header)
  check_last_cell(runs)
  which_design <- match(".design", runs$names)
  if (is.na(which_design)) {
    return(list(table_coding(runs, options)))
  }
  ids <- grid_column(runs, which_design)
  ids <- unescape_formulas(grid_labels(runs, ids$codes))[ids$index]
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

table_coding <- function(runs, options) {
  cells <- lapply(seq_along(runs$names), grid_column, grid = runs)
  source <- guess_columns(file_source(runs, cells))
  choice <- choose_columns(source, options)
  for (j in intersect(choice$columns, seq_along(cells))) {
    column <- source$columns[[j]]
    labels <- if (is.factor(column)) grid_labels(runs, cells[[j]]$codes)
    if (is.null(labels) || is_verbatim(labels)) next
    name <- names(source$columns)[[j]]
    report_doubtful_numbers(labels, name)
    merged <- merge_spellings(column, name)
    if (nlevels(merged) < nlevels(column)) {
      source$columns[[j]] <- merged
      source$values[[j]] <- distinct_values(merged)
    }
    if (!any(source$center)) report_lone_level(merged, name, runs$line)
  }
  code_source(source, options, choice)
}

file_source <- function(runs, cells) {
  names <- sub("^'", "", runs$names)
  is_distinct <- vapply(cells, function(own) {
    length(own$codes) == length(own$index)
  }, NA)
  is_row_names <- runs$has_header & names == "" & is_distinct
  names[is_row_names] <- "row names"
  columns <- lapply(cells, file_column, runs)
  source <- new_source(
    stats::setNames(columns, names),
    roles = ifelse(is_row_names, "bookkeeping", "factor"), origin = "file",
    certain = startsWith(runs$names, "'"),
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
