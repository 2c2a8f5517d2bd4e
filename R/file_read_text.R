# The grid of a text file. See new_grid() for `exact`.
text_grid <- function(text, exact) {
  closed <- has_match("\\n\\z", text)
  # Excel's own note of the separator, comments and Markdown fences.
  ignored <- "(?m)^(\"?sep=.\"?$|# .*|```.*)"
  if (has_match(ignored, text)) {
    outside_cells <- paste0(ignored, "|", quoted_cell, "(*SKIP)(*FAIL)")
    text <- gsub(outside_cells, "", text, perl = TRUE, useBytes = TRUE)
    Encoding(text) <- "UTF-8"
  }
  text <- without_prose(text)
  separator <- find_separator(first_lines(text, 200))
  if (is.na(separator)) {
    unseparated_grid(split_lines(text), closed)
  } else {
    if (separator == "\t" && is_tab_aligned(first_lines(text, 200))) {
      text <- gsub("\t{2,}", "\t", text, perl = TRUE)
    }
    split_grid(text, separator, separator == " ", closed, exact)
  }
}

# Typed tables line up their columns with several tabs. Then each line has as
# many filled cells as the others, but not in the same places.
is_tab_aligned <- function(lines) {
  shapes <- sub("\t+$", "", gsub("[^\t]+", "x", lines))
  filled <- unique(gsub("\t+", "\t", shapes))
  length(filled) == 1 && length(unique(nchar(shapes))) > 1 &&
    !any(grepl("\"", lines, fixed = TRUE))
}

# It may go on over several lines.
quoted_cell <- "(?<![^,;|\t\n])\"(?:[^\"]++|\"\")*+\"(?![^,;|\t\n])"

split_grid <- function(text, separator, spaced, closed, exact = NULL) {
  table <- cpp_split_table(text, separator)
  width <- table$width
  if (is.null(table$codes)) {
    abort_ragged(table$line[[which.max(width)]], max(width), most_common(width))
  }
  new_grid(table, spaced, closed, exact)
}

# Those that are not blank, without splitting all of a large file.
first_lines <- function(text, count) {
  size <- 2^16
  repeat {
    lines <- split_lines(substr(text, 1, size))
    lines <- lines[!is_blank(lines)]
    if (length(lines) > count || size >= nchar(text, "bytes")) break
    size <- 4 * size
  }
  if (length(lines) == 0) abort_file("The file is empty.")
  utils::head(lines, count)
}

# The separator on which most lines agree, or NA. Of equals the first wins,
# since decimal commas and spaces also occur within cells.
find_separator <- function(lines) {
  text <- gsub(quoted_cell, "q", paste(lines, collapse = "\n"), perl = TRUE)
  lines <- split_lines(text)
  sample <- chartr("\"", "q", gsub("\"[^\"]*\"", "q", lines))
  candidates <- c("\t", ";", ",", "|", " ")
  agreement <- vapply(candidates, function(separator) {
    width <- cpp_split_table(paste(sample, collapse = "\n"), separator)$width
    split <- width[width > 1]
    if (2 * length(split) <= length(width)) {
      return(0)
    }
    # A delimiter on nearly every line counts, even if the table is ragged.
    is_sure <- separator != " " && length(split) >= 0.8 * length(width)
    mean(width == most_common(split)) + is_sure
  }, 1)
  has_decimal_commas <- !any(grepl("(^|[^0-9]),|,([^0-9]|$)", sample))
  if (has_decimal_commas && agreement[[5]] >= 0.8) agreement[[3]] <- 0
  if (all(agreement == 0)) NA else candidates[[which.max(agreement)]]
}

# Digits or signs packed without spaces, or else a single column.
unseparated_grid <- function(lines, closed) {
  lines <- trim_cell(gsub("\"\"", "\"", sub("^\"(.*)\"$", "\\1", lines)))
  filled <- lines[lines != ""]
  is_packed <- grepl("^([0-9]+|[-+0]+)$", lines) & !startsWith(filled[1], "'")
  if (sum(is_packed) > length(filled) / 2 &&
    most_common(nchar(lines[is_packed])) > 1) {
    cells <- chartr("\"\t", "' ", lines)
    is_run <- !grepl("[A-Za-z].*[A-Za-z]", lines)
    cells[is_run] <- gsub("(?<=.)(.)", "\t\\1", cells[is_run], perl = TRUE)
    grid <- split_grid(paste(cells, collapse = "\n"), "\t", TRUE, closed)
    is_code <- apply(grid_cells(grid, is_packed[grid$line]), 2, is_code_column)
    if (all(is_code) || any(startsWith(lines[is_packed], "0"))) {
      return(grid)
    }
  }
  grid_of_cells(matrix(lines), closed = closed)
}

# Tells a packed column from the digits of numbers such as 150, 175 and 200.
is_code_column <- function(cells) {
  used <- sort(setdiff(cells, ""), method = "radix")
  counting <- seq_along(used)
  length(used) < 2 || all(used %in% c("-", "+", "0")) ||
    all(used == counting) || all(used == counting - 1)
}
