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
  runs <- without_unnumbered_ends(runs, names)
  if (header_row == 0 && is.na(header) && could_be_names(runs$cells[1, ])) {
    inform_aberration(c(
      "Line {runs$line[[1]]} is read as a run, not as a header.",
      i = "Say which it is with {.arg header}."
    ))
  }
  skipped <- setdiff(grid$line[seq_along(filled) > header_row], runs$line)
  skipped <- skipped[header_row > 0 | skipped > runs$line[[1]]]
  if (length(skipped) > 0) {
    inform_aberration(
      "Passed over as notes, not runs: line{?s} {as.character(skipped)}."
    )
  }
  name_columns(runs, names)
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
    return(letters < 0.5 && !any(grepl("[A-Za-z]", above[1:2, 1])))
  }
  is_lone && !any(startsWith(above[, 1], start)) &&
    (grepl(" ", start) || mean(is_number_like(above[, 1])) > 0.6)
}

# Where runs are numbered, rows before the first number or after the last, such
# as totals, are no runs.
without_unnumbered_ends <- function(runs, names) {
  column <- match(TRUE, name_keys(names) %in% run_number_keys)
  if (is.na(column)) {
    return(runs)
  }
  numbered <- which(by_distinct(runs$cells[, column], is_number_like))
  others <- length(runs$line) - length(numbered)
  if (others == 0 || others > min(3, length(numbered) / 2)) {
    return(runs)
  }
  grid_rows(runs, min(numbered):max(numbered))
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
  if (width > 1 && length(names) == width - 1 && max(used) == width) {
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
