# A grid is a table before its header is known: `cells`, a character matrix
# without blank rows; each row's `line` and `width` in the file; and `spaced`,
# which says that cells are separated by spaces or by nothing.
new_grid <- function(cells, line, width, spaced = FALSE, closed = TRUE) {
  cells[] <- by_distinct(as.vector(cells), trim_cell)
  kept <- rowSums(cells != "") > 0
  if (!any(kept)) abort_file("The file is empty.")
  list(
    cells = cells[kept, , drop = FALSE], line = line[kept], width = width[kept],
    spaced = spaced, closed = closed
  )
}

grid_rows <- function(grid, rows) {
  grid$cells <- grid$cells[rows, , drop = FALSE]
  grid$line <- grid$line[rows]
  grid$width <- grid$width[rows]
  grid
}

# Columns repeat a few values, so text is worked on once per value.
by_distinct <- function(text, transform) {
  distinct <- unique(text)
  transform(distinct)[match(text, distinct)]
}

trim_cell <- function(text) {
  trimmed <- trimws(text, whitespace = "[\\h\\v\u200b\ufeff]")
  ifelse(startsWith(text, "'"), text, trimmed)
}

most_common <- function(x) {
  distinct <- unique(x)
  distinct[[which.max(tabulate(match(x, distinct)))]]
}

text_grid <- function(lines) {
  closed <- attr(lines, "closed")
  # Excel's own note of the separator, comments and Markdown fences.
  lines[grepl("^(\"?sep=.\"?$|# |```)", lines, useBytes = TRUE)] <- ""
  line <- which(!is_blank(lines))
  if (length(line) == 0) abort_file("The file is empty.")
  lines <- lines[line]
  separator <- find_separator(lines)
  if (is.na(separator)) {
    return(unseparated_grid(lines, line, closed))
  }
  quote <- find_quote(lines, line, separator)
  width <- count_cells(lines, separator, quote)
  # A quoted cell can span lines; its row is counted at the last of them.
  line <- line[!is.na(width)]
  width <- width[!is.na(width)]
  cells <- with_text(lines, function(connection) {
    scan(connection, "",
      sep = separator, quote = quote, na.strings = character(), quiet = TRUE,
      blank.lines.skip = FALSE, encoding = "UTF-8"
    )
  })
  new_grid(fill_rows(cells, width, line), line, width, separator == "", closed)
}

with_text <- function(lines, read) {
  connection <- rawConnection(charToRaw(paste(c(lines, ""), collapse = "\n")))
  on.exit(close(connection))
  as_file_error("The table cannot be split into cells.", read(connection))
}

count_cells <- function(lines, separator, quote) {
  with_text(lines, function(connection) {
    utils::count.fields(
      connection, separator, quote,
      blank.lines.skip = FALSE, comment.char = ""
    )
  })
}

# The separator on which most lines agree: "" for spaces, NA for none. Of equals
# the first wins, since decimal commas and spaces also occur within cells.
find_separator <- function(lines) {
  sample <- gsub("\"[^\"]*\"", "q", utils::head(lines, 200))
  candidates <- c("\t", ";", ",", "|", "")
  agreement <- vapply(candidates, function(separator) {
    width <- count_cells(sample, separator, "")
    split <- width[width > 1]
    if (2 * length(split) <= length(width)) {
      return(0)
    }
    # A delimiter on nearly every line counts, even if the table is ragged.
    is_sure <- separator != "" && length(split) >= 0.8 * length(width)
    mean(width == most_common(split)) + is_sure
  }, 1)
  has_decimal_commas <- !any(grepl("(^|[^0-9]),|,([^0-9]|$)", sample))
  if (has_decimal_commas && agreement[[5]] >= 0.8) agreement[[3]] <- 0
  if (all(agreement == 0)) NA else candidates[[which.max(agreement)]]
}

# R's readers take a quotation mark anywhere for the start of a quoted cell, so
# one that means inches could swallow the lines after it.
find_quote <- function(lines, line, separator) {
  edge <- paste0("[\n", if (separator == "") " \t" else separator, "]")
  text <- paste(c("", lines, ""), collapse = "\n")
  find <- function(pattern) regexpr(pattern, text, perl = TRUE, useBytes = TRUE)
  if (find(paste0(edge, " *\"")) < 0) {
    return("")
  }
  stray <- find(paste0(
    "(?<=", edge, ") *\"(?:[^\"]++|\"\")*+\" *(?=", edge, ")(*SKIP)(*FAIL)|\""
  ))
  if (stray > 0) {
    abort_file(
      "Line {line[[sum(charToRaw(text)[seq_len(stray)] == 10)]]} has a \\
       quotation mark that does not enclose a cell."
    )
  }
  "\""
}

fill_rows <- function(cells, width, line) {
  if (as.double(max(width)) * length(width) > 4 * length(cells) + 1e5) {
    abort_ragged(line[[which.max(width)]], max(width), most_common(width))
  }
  grid <- matrix("", length(width), max(width))
  grid[cbind(rep(seq_along(width), width), sequence(width))] <- cells
  grid
}

abort_ragged <- function(line, found, wanted) {
  abort_file(c(
    "Line {line} has {count_of(found, 'cell')}, where most have {wanted}.",
    i = "A design has a run per line and a cell per factor. Is the file cut \\
         short, or something else?"
  ))
}

# Digits or signs packed without spaces, or else a single column.
unseparated_grid <- function(lines, line, closed) {
  lines <- trim_cell(gsub("\"\"", "\"", sub("^\"(.*)\"$", "\\1", lines)))
  is_packed <- grepl("^([0-9]+|[-+0]+)$", lines) & !startsWith(lines[[1]], "'")
  if (mean(is_packed) > 0.5 && most_common(nchar(lines[is_packed])) > 1) {
    cells <- as.list(lines)
    is_run <- !grepl("[A-Za-z].*[A-Za-z]", lines)
    cells[is_run] <- strsplit(lines[is_run], "")
    width <- lengths(cells)
    cells <- fill_rows(unlist(cells), width, line)
    is_code <- apply(cells[is_packed, , drop = FALSE], 2, is_code_column)
    if (all(is_code) || any(startsWith(lines[is_packed], "0"))) {
      return(new_grid(cells, line, width, TRUE, closed))
    }
  }
  new_grid(matrix(lines), line, rep(1L, length(line)), FALSE, closed)
}

# Tells a packed column from the digits of numbers such as 150, 175 and 200.
is_code_column <- function(cells) {
  used <- sort(setdiff(cells, ""), method = "radix")
  counting <- seq_along(used)
  length(used) < 2 || all(used %in% c("-", "+", "0")) ||
    all(used == counting) || all(used == counting - 1)
}

workbook_grid <- function(bytes, format, sheet) {
  need_package("readxl", "to read a workbook.")
  path <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(path))
  writeBin(bytes, path)
  problem <- "The workbook cannot be read."
  sheets <- as_file_error(problem, readxl::excel_sheets(path))
  if (is.null(sheet) && length(sheets) > 1) {
    inform_aberration(c(
      "Reading the sheet {.val {sheets[[1]]}}, not {.val {sheets[-1]}}.",
      i = "Choose another with {.arg sheet}."
    ))
  }
  cells <- as_file_error(problem, readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "text", .name_repair = "minimal", progress = FALSE
  ))
  cells <- matrix(as.character(unlist(cells, use.names = FALSE)), nrow(cells))
  cells[is.na(cells)] <- ""
  new_grid(cells, seq_len(nrow(cells)), rep(ncol(cells), nrow(cells)))
}
