# Tells a grid's runs from what surrounds them: titles, the header, a row of
# units, closing notes. Returns the runs' grid, with `names`.
find_layout <- function(grid, header) {
  filled <- rowSums(grid$cells != "")
  usual <- most_common(rev(filled))
  leading <- count_leading_rows(grid)
  is_full <- could_be_header(grid, filled, usual)
  header_row <- pick_header(grid, filled, is_full, leading, header)
  first <- if (header_row > 0) {
    after_units(grid, header_row)
  } else {
    min(leading + 1, which(is_full))
  }
  last <- before_notes(grid, filled, usual, first)
  runs <- grid_rows(grid, which(seq_along(filled) %in% first:last))
  if (last < first) abort_file("The file has no runs below its header.")
  names <- grid$cells[header_row, seq_len(sum(grid$width[header_row]))]
  runs <- without_repeated_header(runs, grid$cells[header_row, ])
  skipped <- setdiff(grid$line[seq_along(filled) > header_row], runs$line)
  skipped <- skipped[header_row > 0 | skipped > runs$line[[1]]]
  if (length(skipped) > 0) {
    inform_aberration(
      "Passed over as notes, not runs: line{?s} {as.character(skipped)}."
    )
  }
  name_columns(runs, names)
}

is_number_like <- function(cells) {
  grepl("^[-+\u2212]?[0-9.,]*[0-9][0-9.,]*([eE][-+]?[0-9]+)?$", cells)
}

# What each cell of a row looks like beside the rows below: "value", "text"
# (among numbers), "new" (among recurring labels) or "open".
cell_evidence <- function(grid, row) {
  rows <- utils::tail(seq_len(min(nrow(grid$cells), row + 500)), -row)
  columns <- seq_len(min(ncol(grid$cells), 50))
  # A repeat of the header is no evidence for itself.
  is_copy <- colSums(
    t(grid$cells[rows, columns, drop = FALSE]) != grid$cells[row, columns]
  ) == 0
  if (length(columns) > 1 && sum(is_copy) < length(rows) / 8) {
    rows <- rows[!is_copy]
  }
  vapply(columns, function(j) {
    cell <- grid$cells[row, j]
    below <- grid$cells[rows, j]
    below <- below[below != ""]
    if (cell %in% c("", missing_marks) || length(below) == 0) {
      "open"
    } else if (mean(is_number_like(below)) > 0.6) {
      is_value <- is_number_like(cell) || sum(below == cell) > 1
      if (is_value) "value" else "text"
    } else if (tolower(cell) %in% tolower(below)) {
      "value"
    } else if (anyDuplicated(below)) {
      "new"
    } else {
      "open"
    }
  }, "")
}

# How many rows at the top are unlike the runs.
count_leading_rows <- function(grid) {
  for (row in seq_len(min(nrow(grid$cells), 30))) {
    evidence <- cell_evidence(grid, row)
    values <- sum(evidence == "value")
    cells <- grid$cells[row, ]
    is_named <- any(is_bookkeeping_name(cells) | cells == ".design") ||
      any(evidence == "text" & startsWith(cells[seq_along(evidence)], "'"))
    is_unlike <- values <= sum(evidence %in% c("text", "new")) &&
      (values > 0 || !all(is_number_like(cells[cells != ""])))
    if (!is_named && !is_unlike && !numbers_the_columns(grid, row)) {
      return(row - 1)
    }
  }
  row
}

# A header such as 1, 2, 3, 4, which some of its columns never show as a level.
numbers_the_columns <- function(grid, row) {
  cells <- grid$cells[row, seq_len(grid$width[[row]])]
  columns <- which(grepl("^[0-9]+$", cells))
  numbers <- as.numeric(cells[columns])
  if (length(columns) < max(3, length(cells) - 1) || numbers[[1]] > 1 ||
    any(diff(numbers) != 1)) {
    return(FALSE)
  }
  last <- columns[[length(columns)]]
  below <- grid$cells[-seq_len(row), last]
  !cells[[last]] %in% below && anyDuplicated(below) > 0
}

could_be_header <- function(grid, filled, usual) {
  if (grid$spaced) {
    filled == usual | (filled == usual - 1 & usual > 2)
  } else {
    2 * filled > usual | (grid$cells[, 1] == "" & filled == usual - 1)
  }
}

# The fullest leading row. Between spaces a title has cells too, so there it is
# the last one. 0 stands for none.
pick_header <- function(grid, filled, is_full, leading, header) {
  if (isFALSE(header)) {
    return(0)
  }
  rows <- which(is_full[seq_len(leading)])
  rows <- rows[!is_rule(grid$cells[rows, , drop = FALSE])]
  if (length(rows) == 0) {
    return(if (isTRUE(header)) which(is_full)[[1]] else 0)
  }
  if (grid$spaced) {
    is_text <- function(row) any(cell_evidence(grid, row) %in% c("text", "new"))
    return(max(rows[[1]], rows[vapply(rows, is_text, NA)]))
  }
  is_named <- function(row) any(is_bookkeeping_name(grid$cells[row, ]))
  rows[[order(!vapply(rows, is_named, NA), -filled[rows])[[1]]]]
}

# Rows such as "|---|---|".
is_rule <- function(cells) {
  dashes <- matrix(grepl("^(:?[-=]{3,}:?)?$", cells), nrow(cells))
  rowSums(!dashes) == 0
}

# A row under the header is a run, unless it has text above numbers and nothing
# that a run has.
after_units <- function(grid, header_row) {
  row <- header_row + 1
  while (row < min(nrow(grid$cells), header_row + 4)) {
    evidence <- cell_evidence(grid, row)
    is_units <- any(evidence == "text") && !any(evidence == "value")
    if (!is_units && !is_rule(grid$cells[row, , drop = FALSE])) break
    row <- row + 1
  }
  row
}

before_notes <- function(grid, filled, usual, first) {
  last <- length(filled)
  while (last > max(first + 1, length(filled) - 5)) {
    above <- grid$cells[max(first, last - 200):(last - 1), , drop = FALSE]
    is_lone <- filled[[last]] == 1 && usual > 1
    if (!is_note(grid$cells[last, ], above, grid$spaced, is_lone)) break
    last <- last - 1
  }
  last
}

# Words below numbers, or a lone sentence: never the start of a run.
is_note <- function(cells, above, spaced, is_lone) {
  start <- cells[[1]]
  if (!any(grepl("[A-Za-z]{2}", cells)) || is_number_like(start)) {
    return(FALSE)
  }
  if (spaced) {
    letters <- mean(grepl("[A-Za-z]", above[above != ""]))
    return(letters < 0.5 && !start %in% above[, 1])
  }
  is_lone && !any(startsWith(above[, 1], start)) &&
    (grepl(" ", start) || mean(is_number_like(above[, 1])) > 0.6)
}

# Joined files repeat their header.
without_repeated_header <- function(runs, names) {
  if (length(names) < 2 || all(is_number_like(names[names != ""]))) {
    return(runs)
  }
  rows <- which(runs$cells[, 1] == names[[1]])
  repeats <- colSums(t(runs$cells[rows, , drop = FALSE]) != names) == 0
  is_repeat <- any(repeats) && all(repeats) && length(rows) < length(runs$line)
  if (is_repeat) grid_rows(runs, -rows) else runs
}

name_columns <- function(runs, names) {
  width <- most_common(runs$width)
  used <- which(colSums(runs$cells != "") > 0)
  # write.table() gives the row names no place in the header.
  if (length(names) == width - 1 && max(used) == width) {
    names <- if (!anyDuplicated(runs$cells[, 1])) {
      c("", names)
    } else if (!runs$spaced) {
      names
    }
  }
  check_rectangle(runs, width, names, used)
  runs$has_header <- length(names) > 0
  names <- c(names, character(ncol(runs$cells)))[seq_len(ncol(runs$cells))]
  kept <- names != "" | seq_along(names) %in% used
  runs$cells <- runs$cells[, kept, drop = FALSE]
  runs$names <- names[kept]
  runs
}

# Empty cells at the end of a line may be there or not.
check_rectangle <- function(runs, width, names, used) {
  allowed <- if (runs$spaced) width else max(width, which(names != ""))
  beyond <- runs$cells[, -seq_len(allowed), drop = FALSE]
  wrong <- rowSums(beyond != "") > 0 | runs$width < max(0, used[used <= width])
  if (any(wrong)) {
    abort_ragged(runs$line[wrong][[1]], runs$width[wrong][[1]], width)
  }
}
