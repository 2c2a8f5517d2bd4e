# The designs in a grid, as a list.
grid_designs <- function(grid, options) {
  runs <- find_layout(grid, options$header)
  check_last_cell(runs)
  which_design <- match(".design", runs$names)
  if (is.na(which_design)) {
    return(list(table_design(runs, options)))
  }
  ids <- unescape_formulas(runs$cells[, which_design])
  runs$cells <- runs$cells[, -which_design, drop = FALSE]
  runs$names <- runs$names[-which_design]
  lapply(split(seq_along(ids), factor(ids, unique(ids))), function(rows) {
    table_design(grid_rows(runs, rows), options)
  })
}

# A file that stops within its last cell would otherwise gain a level.
check_last_cell <- function(runs) {
  column <- runs$cells[, ncol(runs$cells)]
  last <- column[[length(column)]]
  others <- column[-length(column)]
  is_cut <- !runs$closed && last != "" && !last %in% others &&
    any(startsWith(others[duplicated(others)], last))
  if (is_cut) {
    abort_file(c(
      "Line {max(runs$line)} seems cut short: it ends the file with \\
       {.val {last}}, the start of another level.",
      i = "If that is right, end the line with a line break."
    ))
  }
}

table_design <- function(runs, options) {
  certain <- startsWith(runs$names, "'")
  names <- sub("^'", "", runs$names)
  row_names <- Filter(
    function(j) runs$has_header && !anyDuplicated(runs$cells[, j]),
    which(names == "")
  )
  names[row_names] <- "row names"
  columns <- lapply(seq_along(names), function(j) clean_cells(runs$cells[, j]))
  source <- table_source(
    stats::setNames(columns, names),
    function(row) paste("line", runs$line[[row]]), certain
  )
  source$roles[row_names] <- "bookkeeping"
  chosen <- choose_columns(source, options$factors, options$blocks)
  for (j in chosen) {
    if (is_verbatim(runs$cells[, j])) next
    name <- names(source$columns)[[j]]
    source$columns[[j]] <- merge_spellings(source$columns[[j]], name)
    report_doubtful_numbers(runs$cells[, j], name)
    if (!any(source$center)) {
      report_lone_level(source$columns[[j]], name, runs$line)
    }
  }
  code_source(
    source, options$factors, options$levels, options$blocks, options$center
  )
}
