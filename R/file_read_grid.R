# A grid is a table before its header is known. `codes` is a matrix without
# blank rows, of positions in `labels`, whose first is the empty cell: columns
# repeat a few values, so text is worked on once per value. A label that is NA
# is in `numbers`. Each row has its `line` and `width` in the file. `spaced`
# says that cells are separated by spaces or by nothing, and `closed` that the
# last line has its end. Labels are trimmed unless they are among the `exact`
# ones, in which case it `is_padded`.
new_grid <- function(grid, spaced, closed, exact = NULL) {
  # Only a label that ends in no visible ASCII can be padded.
  edged <- grep("^[^!-~]|[^!-~]$", grid$labels, perl = TRUE, useBytes = TRUE)
  is_exact <- grid$labels[edged] %in% exact
  grid$is_padded <- any(is_exact)
  edged <- edged[!is_exact]
  trimmed <- trim_cell(grid$labels[edged])
  if (any(trimmed != grid$labels[edged])) {
    labels <- replace(grid_labels(grid, TRUE), edged, trimmed)
    grid$labels <- unique(labels)
    grid$numbers <- NULL
    grid$codes[] <- match(labels, grid$labels)[grid$codes]
  }
  without_blank_rows(c(grid, spaced = spaced, closed = closed))
}

# The same from a character matrix.
grid_of_cells <- function(cells, closed = TRUE, exact = NULL) {
  labels <- unique(c("", cells))
  table <- list(
    codes = matrix(match(cells, labels), nrow(cells)), labels = labels,
    line = seq_len(nrow(cells)), width = rep(ncol(cells), nrow(cells))
  )
  new_grid(table, FALSE, closed, exact)
}

grid_labels <- function(grid, codes) {
  labels <- grid$labels[codes]
  is_number <- is.na(labels)
  labels[is_number] <- number_labels(grid$numbers[codes][is_number])
  labels
}

# This also counts the cells that are `filled` in each row.
without_blank_rows <- function(grid) {
  grid$filled <- if (min(grid$codes, 2L) > 1L) {
    rep(ncol(grid$codes), nrow(grid$codes))
  } else {
    as.integer(rowSums(grid$codes > 1L))
  }
  if (!any(grid$filled > 0)) abort_file("The file is empty.")
  if (all(grid$filled > 0)) grid else grid_rows(grid, grid$filled > 0)
}

grid_rows <- function(grid, rows) {
  grid$codes <- grid$codes[rows, , drop = FALSE]
  for (part in c("line", "width", "filled")) grid[[part]] <- grid[[part]][rows]
  grid
}

# A character matrix.
grid_cells <- function(grid, rows, columns = TRUE) {
  codes <- grid$codes[rows, columns, drop = FALSE]
  array(grid_labels(grid, codes), dim(codes))
}

row_cells <- function(grid, row) grid_labels(grid, grid$codes[row, ])

# A column's different `codes`, and each row's `index` among them.
grid_column <- function(grid, column) {
  codes <- grid$codes[, column]
  # Counting beats hashing, unless the column has few of many labels.
  if (max(codes) > 10 * length(codes)) {
    used <- sort(unique(codes))
    return(list(codes = used, index = match(codes, used)))
  }
  is_used <- tabulate(codes) > 0
  list(codes = which(is_used), index = cumsum(is_used)[codes])
}

# Their numbers, or NULL unless they all are numbers.
grid_numbers <- function(grid, codes) {
  labels <- grid$labels[codes]
  is_text <- !is.na(labels)
  if (is_numbers(labels[is_text])) {
    numbers <- grid$numbers[codes] %||% numeric(length(codes))
    replace(numbers, is_text, as.numeric(labels[is_text]))
  }
}

trim_cell <- function(text) {
  trimmed <- trimws(text, whitespace = "[\\h\\v\u200b\ufeff]")
  ifelse(startsWith(text, "'"), text, trimmed)
}

abort_ragged <- function(line, found, wanted) {
  abort_file(c(
    "Line {line} has {count_of(found, 'cell')}, where most have {wanted}.",
    i = "A design has a run per line and a cell per factor. Is the file cut \\
         short, or something else?"
  ))
}
