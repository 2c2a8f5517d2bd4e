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
  has_row_names <- names[[1]] == "" && length(names) > 1 &&
    !anyDuplicated(runs$cells[, 1]) && runs$has_header
  if (has_row_names) names[[1]] <- "row names"
  columns <- lapply(seq_along(names), function(j) clean_cells(runs$cells[, j]))
  source <- table_source(
    stats::setNames(columns, names),
    function(row) paste("line", runs$line[[row]]), certain
  )
  if (has_row_names) source$roles[[1]] <- "bookkeeping"
  chosen <- choose_columns(source, options$factors, options$blocks)
  for (j in chosen) {
    if (is_verbatim(runs$cells[, j])) next
    name <- names(source$columns)[[j]]
    source$columns[[j]] <- merge_spellings(source$columns[[j]], name)
    report_doubtful_numbers(runs$cells[, j], name, runs$line)
  }
  code_source(
    source, options$factors, options$levels, options$blocks, options$center
  )
}

is_verbatim <- function(cells) {
  all(startsWith(cells, "'")) && !all(endsWith(cells, "'"))
}

unescape_formulas <- function(cells) sub("^'(?=[-+=@'])", "", cells, perl = TRUE)

clean_cells <- function(cells) {
  if (is_verbatim(cells)) {
    labels <- substring(cells, 2)
    values <- distinct_values(labels)
    distinct <- unique(labels)
    return(factor(labels, distinct[order(
      match(values$labels, sorted_labels(values)), distinct,
      method = "radix"
    )]))
  }
  by_distinct(cells, function(labels) {
    labels[labels %in% missing_marks] <- ""
    plain_numbers(unescape_formulas(labels))
  })
}

# Rewrites a column of numbers or signs in R's spelling, and leaves others.
plain_numbers <- function(labels) {
  plain <- sub("^[\u2212\u2013]", "-", labels)
  if (any(grepl(",.*[.]|^[-+]?[0-9]{1,3}(,[0-9]{3}){2}", plain))) {
    plain <- gsub(",(?=[0-9]{3})", "", plain, perl = TRUE)
  } else if (any(grepl("[.].*,", plain))) {
    plain <- gsub("[.](?=[0-9]{3})", "", plain, perl = TRUE)
  }
  plain <- chartr(",", ".", plain)
  is_plain <- grepl(number_pattern, plain) | plain %in% c("", "-", "+")
  # Labels such as "1,1" and "1,10" are not one number.
  merges <- anyDuplicated(as_numbers(plain[plain != ""])) > 0 &&
    any(grepl(",.*[1-9]0+$", labels)) && all(grepl(",", labels))
  if (all(is_plain) && !merges) plain else labels
}

# The most frequent spelling stands for all.
merge_spellings <- function(column, name) {
  labels <- unique(column)
  index <- match(column, labels)
  folded <- fold_label(gsub("\\h+", " ", labels, perl = TRUE))
  if (!anyDuplicated(folded)) {
    return(column)
  }
  ranked <- order(-tabulate(index), labels, method = "radix")
  merged <- labels[ranked][match(folded, folded[ranked])]
  changed <- merged != labels
  inform_aberration(c(
    "In column {.val {name}}, read {.val {labels[changed]}} as \\
     {.val {unique(merged[changed])}}.",
    i = "To keep them apart, start every cell of the column with an apostrophe."
  ))
  merged[index]
}

report_doubtful_numbers <- function(cells, name, line) {
  labels <- setdiff(cells, c("", missing_marks))
  is_number <- is_number_like(labels)
  odd <- which(cells %in% labels[!is_number])
  if (length(odd) == 1 && length(cells) > 4 && sum(is_number) > 1) {
    inform_aberration(c(
      "Column {.val {name}} has numbers, and {.val {cells[[odd]]}} in line \\
       {line[[odd]]}, which counts as a level of its own.",
      i = "Correct it if it is a slip."
    ))
  }
  grouped <- grepl("^[1-9][0-9]{0,2}[.,][0-9]{3}$", labels)
  if (any(grouped) && all(grouped | grepl("^[0-9]{2,}$", labels)) &&
    !all(grouped)) {
    inform_aberration(c(
      "In column {.val {name}}, read {.val {labels[grouped][[1]]}} as a \\
       number with three decimals.",
      i = "If that mark separates thousands, remove it."
    ))
  }
}
