# Finds the header of a grid, from how its first rows differ from the rest.

is_number_like <- function(cells) {
  grepl("^[-+\u2212]?[0-9.,]*[0-9][0-9.,]*([eE][-+]?[0-9]+)?$", cells)
}

# What each cell of a row looks like beside the rows below: "value", "text"
# (among numbers), "new" (among recurring labels) or "open".
cell_evidence <- function(grid, row) {
  rows <- utils::tail(seq_len(min(nrow(grid$codes), row + 500)), -row)
  columns <- seq_len(min(ncol(grid$codes), 50))
  # A repeat of the header is no evidence for itself.
  is_copy <- colSums(
    t(grid$codes[rows, columns, drop = FALSE]) != grid$codes[row, columns]
  ) == 0
  if (length(columns) > 1 && sum(is_copy) < length(rows) / 4) {
    rows <- rows[!is_copy]
  }
  vapply(columns, function(j) {
    cell <- grid_cells(grid, row, j)[[1]]
    below <- grid_cells(grid, rows, j)
    below <- below[below != ""]
    if (cell %in% c("", missing_marks) || length(below) == 0) {
      "open"
    } else if (mean(is_number_like(below)) > 0.6) {
      is_value <- is_number_like(cell) || cell %in% below
      if (is_value) "value" else "text"
    } else if (cell %in% below) {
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
  # Below a marked header, a word such as "Run" is a label.
  has_header <- FALSE
  for (row in seq_len(min(nrow(grid$codes), 30))) {
    is_header <- !has_header && is_marked_header(grid, row)
    if (!is_header && !is_unlike_runs(grid, row) &&
      !numbers_the_columns(grid, row) && !spoils_balance(grid, row)) {
      return(row - 1)
    }
    has_header <- has_header || (is_header && is_full_row(grid, row))
  }
  row
}

is_full_row <- function(grid, row) grid$filled[[row]] >= max(grid$filled) - 1

is_unlike_runs <- function(grid, row) {
  evidence <- cell_evidence(grid, row)
  cells <- row_cells(grid, row)[seq_along(evidence)]
  is_number <- is_number_like(cells)
  values <- sum(evidence == "value")
  (any(evidence == "text") && !any(is_number)) ||
    (values <= sum(evidence %in% c("text", "new")) &&
      (values > 0 || !all(is_number[cells != ""])))
}

# By a known name, or by the blank above row names.
is_marked_header <- function(grid, row) {
  cells <- utils::head(row_cells(grid, row), 50)
  any(is_bookkeeping_name(cells) | cells == ".design") ||
    (cells[[1]] == "" && could_be_names(cells[-1]) &&
      !anyDuplicated(grid$codes[-seq_len(row), 1]))
}

could_be_names <- function(cells) {
  length(cells) > 1 && !anyDuplicated(cells) &&
    all(grepl("[[:alpha:]]", cells))
}

# Names that are also levels, such as N, P and K, show only by this.
spoils_balance <- function(grid, row) {
  is_uneven <- function(j) {
    !is_evenly_repeated(value_counts(grid$codes[-seq_len(row), j]))
  }
  could_be_names(row_cells(grid, row)) && row < nrow(grid$codes) &&
    is.null(Find(is_uneven, seq_len(ncol(grid$codes))))
}

# A header such as 1, 2, 3, 4, which some of its columns never show as a level.
numbers_the_columns <- function(grid, row) {
  cells <- row_cells(grid, row)[seq_len(grid$width[[row]])]
  columns <- which(grepl("^[0-9]+$", cells))
  numbers <- as.numeric(cells[columns])
  if (length(columns) < max(3, length(cells) - 1) || numbers[[1]] > 1 ||
    any(diff(numbers) != 1)) {
    return(FALSE)
  }
  last <- columns[[length(columns)]]
  below <- grid$codes[-seq_len(row), last]
  !grid$codes[row, last] %in% below && anyDuplicated(below) > 0
}

could_be_header <- function(grid, usual) {
  filled <- grid$filled
  if (grid$spaced) {
    filled == usual | (filled == usual - 1 & usual > 2)
  } else {
    2 * filled > usual | (grid$codes[, 1] == 1L & filled == usual - 1)
  }
}

# The fullest leading row. Between spaces a title has cells too, so there it is
# the last one. 0 stands for none.
pick_header <- function(grid, is_full, leading, header) {
  if (isFALSE(header)) {
    return(0)
  }
  rows <- which(is_full[seq_len(leading)])
  rows <- rows[!is_rule(grid_cells(grid, rows))]
  if (length(rows) == 0) {
    return(if (isTRUE(header)) which(is_full)[[1]] else 0)
  }
  if (grid$spaced) {
    is_text <- function(row) any(cell_evidence(grid, row) %in% c("text", "new"))
    return(max(rows[[1]], rows[vapply(rows, is_text, NA)]))
  }
  cells <- grid_cells(grid, rows)
  filled <- grid$filled[rows]
  count <- function(test) rowSums(matrix(test(cells), length(rows)))
  # Minitab numbers its columns above their names.
  is_numbering <- function(cells) grepl("^C[0-9]+(-[TD])?$", cells)
  rows[[order(
    count(is_bookkeeping_name) == 0, count(is_numbering) == filled, -filled,
    count(is_number_like)
  )[[1]]]]
}

# Rows such as "|---|---|".
is_rule <- function(cells) {
  dashes <- matrix(grepl("^(:?[-=]{3,}:?)?$", cells), nrow(cells))
  rowSums(!dashes) == 0
}
