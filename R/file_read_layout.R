# Tells a grid's runs from what surrounds them: titles, the header, a row of
# units, closing notes. Returns the runs' grid, with `names`.
find_layout <- function(grid, header) {
  usual <- most_common(rev(grid$filled))
  leading <- count_leading_rows(grid)
  is_full <- could_be_header(grid, usual)
  header_row <- pick_header(grid, is_full, leading, header)
  first <- if (header_row > 0) {
    after_units(grid, header_row)
  } else {
    min(leading + 1, which(is_full))
  }
  last <- before_notes(grid, usual, first, before_legend(grid, usual, first))
  if (last < first) abort_file("The file has no runs below its header.")
  names <- row_cells(grid, header_row)[seq_len(sum(grid$width[header_row]))]
  runs <- grid_rows(grid, first:last)
  runs <- without_repeated_header(runs, grid$codes[header_row, ])
  runs <- without_unnumbered_ends(runs, names)
  if (header_row == 0 && is.na(header) && could_be_names(row_cells(runs, 1))) {
    inform_aberration(c(
      "Line {runs$line[[1]]} is read as a run, not as a header.",
      i = "Say which it is with {.arg header}."
    ))
  }
  start <- if (header_row > 0) grid$line[[header_row]] else runs$line[[1]] - 1
  later <- grid$line[grid$line > start]
  if (length(later) > length(runs$line)) {
    report_passed_over(setdiff(later, runs$line))
  }
  name_columns(runs, names)
}

# A row under the header is a run, unless it has text above numbers and nothing
# that a run has.
after_units <- function(grid, header_row) {
  row <- header_row + 1
  while (row < min(nrow(grid$codes), header_row + 4)) {
    evidence <- cell_evidence(grid, row)
    is_units <- any(evidence == "text") && !any(evidence == "value")
    if (!is_units && !is_rule(grid_cells(grid, row))) break
    row <- row + 1
  }
  row
}

before_notes <- function(grid, usual, first, end) {
  filled <- grid$filled[seq_len(end)]
  last <- length(filled)
  while (last > max(first + 1, length(filled) - 5)) {
    above <- grid_cells(grid, max(first, last - 200):(last - 1))
    is_lone <- filled[[last]] == 1 && usual > 1
    if (!is_note(row_cells(grid, last), above, grid$spaced, is_lone)) break
    last <- last - 1
  }
  last
}

# Totals, words below numbers, or a lone sentence: never the start of a run.
is_note <- function(cells, above, spaced, is_lone) {
  start <- cells[[1]]
  if (!any(grepl("[A-Za-z]{2}", cells)) || is_number_like(start)) {
    return(FALSE)
  }
  if (is_row_of_totals(cells, above)) {
    return(TRUE)
  }
  if (spaced) {
    letters <- mean(grepl("[A-Za-z]", above[above != ""]))
    return(letters < 0.5 && !any(grepl("[A-Za-z]", above[1:2, 1])))
  }
  is_lone && !any(startsWith(above[, 1], start)) &&
    (grepl(" ", start) || mean(is_number_like(above[, 1])) > 0.6)
}

is_row_of_totals <- function(cells, above) {
  start <- cells[[1]]
  numbers <- cells[-1][is_number_like(cells[-1])]
  grepl("^((grand )?totals?|sum|mean|average):?$", tolower(start)) &&
    !start %in% above && !any(numbers %in% above) && length(numbers) > 1
}

# Where runs are numbered, rows before the first number or after the last, such
# as totals, are no runs. But on a run sheet, one that repeats another is.
without_unnumbered_ends <- function(runs, names) {
  column <- match(TRUE, is_run_number_name(names))
  if (is.na(column)) {
    return(runs)
  }
  ends <- grid_cells(runs, c(1, length(runs$line)), column)
  if (all(is_number_like(ends))) {
    return(runs)
  }
  numbered <- which(is_number_like(grid_cells(runs, TRUE, column)))
  others <- length(runs$line) - length(numbered)
  if (others > min(3, length(numbered) / 2)) {
    return(runs)
  }
  is_repeat <- function(row) {
    cells <- runs$codes[row, ]
    same <- t(runs$codes[numbered, , drop = FALSE]) == cells & cells > 1L
    max(colSums(same)) >= max(2, sum(cells > 1L) - 2, (length(cells) - 1) / 3)
  }
  others <- if (all(c("Run", "Std") %in% names)) seq_along(runs$line)[-numbered]
  rows <- c(numbered, Filter(is_repeat, others))
  grid_rows(runs, min(rows):max(rows))
}

# Joined files repeat their header.
without_repeated_header <- function(runs, header) {
  names <- grid_labels(runs, header)
  if (length(names) < 2 || all(is_number_like(names[names != ""]))) {
    return(runs)
  }
  rows <- which(runs$codes[, 1] == header[[1]])
  repeats <- colSums(t(grid_cells(runs, rows)) != names) == 0
  is_repeat <- any(repeats) && all(repeats) && length(rows) < length(runs$line)
  if (is_repeat) grid_rows(runs, -rows) else runs
}

name_columns <- function(runs, names) {
  width <- most_common(runs$width)
  used <- which(colSums(runs$codes) > nrow(runs$codes))
  # write.table() gives the row names no place in the header.
  if (width > 1 && length(names) == width - 1 && max(used) == width) {
    names <- if (!anyDuplicated(runs$codes[, 1])) {
      c("", names)
    } else if (!runs$spaced) {
      names
    }
  }
  check_rectangle(runs, width, names, used)
  runs$has_header <- length(names) > 0
  names <- c(names, character(ncol(runs$codes)))[seq_len(ncol(runs$codes))]
  kept <- names != "" | seq_along(names) %in% used
  if (!all(kept)) runs$codes <- runs$codes[, kept, drop = FALSE]
  runs$names <- names[kept]
  runs
}

# Empty cells at the end of a line may be there or not.
check_rectangle <- function(runs, width, names, used) {
  allowed <- if (runs$spaced) width else max(width, which(names != ""))
  beyond <- runs$codes[, -seq_len(allowed), drop = FALSE]
  wrong <- rowSums(beyond > 1L) > 0 | runs$width < max(0, used[used <= width])
  if (any(wrong)) {
    abort_ragged(runs$line[wrong][[1]], runs$width[wrong][[1]], width)
  }
}
