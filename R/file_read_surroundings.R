# Removes what stands around the runs and would hide their shape: the prose of a
# letter, or another table beside or below them.

# Blanks the prose above and below an array whose cells are spaced or packed.
# Lines keep their numbers.
without_prose <- function(text) {
  # No letter is this long, and splitting a large table into words is slow.
  if (nchar(text, "bytes") > 1e6) {
    return(text)
  }
  lines <- split_lines(text)
  array <- find_array(lines)
  if (is.null(array)) {
    return(text)
  }
  above <- prose_from(array, rev(seq_len(array$first - 1)), is_above = TRUE)
  below <- prose_from(array, seq_along(lines)[-seq_len(array$last)], FALSE)
  prose <- sort(c(above, below))
  if (length(prose) == 0) {
    return(text)
  }
  report_passed_over(if (length(below) > 0) prose)
  paste0(replace(lines, prose, ""), "\n", collapse = "")
}

# The `first` and `last` line of the runs and their `width`, with each line's
# `words` and whether it `is_sentence` or `is_prose`; NULL if there is no such
# array. A run is mostly numbers, signs or labels that recur.
find_array <- function(lines) {
  words <- strsplit(trimws(gsub("\"[^\"]*\"", "\"", lines)), "[ \t]+")
  line <- rep(seq_along(words), lengths(words))
  all <- as.character(unlist(words))
  first <- match(all, all)
  is_number <- has_match("^[-+0-9.]+$", all)
  is_cell <- is_number | tabulate(first)[first] >= 3
  share <- function(is) tabulate(line[is], length(lines)) / lengths(words)
  is_run <- share(is_cell) > 0.5 & !has_match("[,;|\"]", lines) &
    (lengths(words) > 1 | share(is_number) == 1)
  filled <- which(lengths(words) > 0)
  shapes <- rle(lengths(words)[filled] * is_run[filled])
  sizes <- shapes$lengths * (shapes$values > 0)
  if (max(0, sizes) < 4) {
    return(NULL)
  }
  width <- shapes$values[[which.max(sizes)]]
  # Further stretches of runs are not thrown away.
  runs <- filled[rep(shapes$values == width & sizes > 1, shapes$lengths)]
  has_tabs <- all(grepl("\t", lines[runs], fixed = TRUE))
  is_sentence <- is_sentence(lines)
  is_label <- !is_number & all %in% all[line %in% runs]
  list(
    first = min(runs), last = max(runs), width = width, words = words,
    is_sentence = is_sentence,
    is_prose = lengths(words) > 0 & share(has_match("[^-+0-9.,]", all)) > 0.5 &
      !is_run & (is_sentence | share(is_label) < 1 / 3) &
      !(has_tabs & grepl("\t", lines, fixed = TRUE))
  )
}

# A full stop alone may end an abbreviated name.
is_sentence <- function(lines) {
  has_match("(^|\\s)[^A-Z\\s]\\S*[:,!?]\\s*$", lines) |
    has_match("(?i)\\b(the|is|are|has|it|this|and|you|for)\\b.*[.]\\s*$", lines)
}

# Of the `lines`, which lead away from the array, those from its nearest prose
# on. A header and its units can look like prose, and so can a damaged run.
prose_from <- function(array, lines, is_above) {
  lines <- lines[lengths(array$words[lines]) > 0]
  steps <- seq_along(lines)
  is_table <- if (is_above) {
    steps <= 3 & lines[1] - lines == steps - 1
  } else {
    lines - array$last == steps & lengths(array$words[lines]) == array$width
  }
  is_table <- is_table & !array$is_sentence[lines]
  lines[cumsum(array$is_prose[lines] & !is_table) > 0]
}

report_passed_over <- function(lines) {
  if (length(lines) > 0) {
    inform_aberration(
      "Passed over as notes, not runs: \\
       {cli::qty(length(lines))}line{?s} {some_of(lines)}."
    )
  }
}

# Notes the columns that it removes as `beside`.
without_side_table <- function(grid) {
  if (min(grid$filled) == ncol(grid$codes)) {
    return(grid)
  }
  is_filled <- grid$codes > 1L
  heights <- colSums(is_filled)
  # The header is one more value.
  recurs <- function(columns, rows = TRUE) {
    vapply(columns, function(j) {
      cells <- grid$codes[rows, j][is_filled[rows, j]]
      length(cells) > 2 && length(unique(cells)) <= (length(cells) + 1) / 2
    }, NA)
  }
  used <- which(heights > 0)
  side <- columns_past_gap(is_filled, used, heights, recurs)
  side <- c(side, longer_columns(is_filled, setdiff(used, side), recurs))
  if (length(side) == 0) {
    return(grid)
  }
  grid$codes[, side] <- 1L
  grid$width <- pmin(grid$width, max(setdiff(used, side)))
  grid$beside <- sort(side)
  without_blank_rows(grid)
}

# Empty columns split a sheet into tables. The runs are that with most repeated
# values, and any that has the same rows.
columns_past_gap <- function(is_filled, used, heights, recurs) {
  tables <- unname(split(used, cumsum(c(1, diff(used) > 1))))
  if (length(tables) == 1) {
    return(integer())
  }
  weights <- vapply(tables, function(own) sum(heights[own][recurs(own)]), 1)
  spans <- vapply(tables, function(own) {
    cells <- rowSums(is_filled[, own, drop = FALSE])
    range(which(2 * cells > max(cells)))
  }, 1:2)
  offsets <- spans - spans[, which.max(weights)]
  # Factors that lack their last cells, or have totals below, are no table.
  starts_with_factor <- vapply(seq_along(tables), function(i) {
    recurs(tables[[i]][[1]], spans[1, i]:(spans[2, i] - max(0, offsets[2, i])))
  }, NA)
  is_side <- abs(offsets[1, ]) > 2 | ifelse(
    starts_with_factor, abs(offsets[2, ]) > 3,
    offsets[2, ] > 0 | offsets[2, ] < -(weights > 0)
  )
  unlist(tables[is_side])
}

# With no gap, another table shows by going on below the first columns.
longer_columns <- function(is_filled, used, recurs) {
  rows <- seq_len(max(which(is_filled[, used[[1]]])))
  below <- is_filled[-rows, used, drop = FALSE]
  longer <- used[cumsum(colSums(below)) > 0]
  if (length(longer) == 0 || sum(recurs(setdiff(used, longer))) < 2) {
    return(NULL)
  }
  # A few totals may stand below a factor.
  extra <- sum(rowSums(below) > 0)
  checked <- if (extra == 1) longer else if (extra <= 3) longer[[1]]
  if (!any(recurs(checked, rows))) longer
}

# The last row before a legend or summary that stands below blank lines. Most of
# its rows have words under numbers, or are short and start with no run's cell.
before_legend <- function(grid, usual, first) {
  is_text <- function(cells) {
    array(!is_number_like(cells) & !cells %in% c("", missing_marks), dim(cells))
  }
  count <- length(grid$line)
  ends <- which(diff(grid$line) > 1)
  for (end in ends[ends > first + 2 & ends >= count - 60]) {
    above <- grid_cells(grid, max(first, end - 200):end)
    below <- grid_cells(grid, (end + 1):count)
    is_numeric <- colSums(is_text(above)) == 0 & colSums(above != "") > 0
    words <- is_text(below)
    is_foreign <- rowSums(words[, is_numeric, drop = FALSE]) > 0 |
      (grid$filled[-seq_len(end)] < usual & words[, 1] & !below[, 1] %in% above)
    # A header may be repeated above further runs.
    if (nrow(below) > 1 && mean(is_foreign) > 0.7) {
      return(end)
    }
  }
  count
}
