# The hidden sheet in which write_run_sheet() keeps the description, and the
# sheet of its runs.
description_sheet <- "aberration settings"
runs_sheet <- "Runs"

# The `cells` of a sheet: the given one, or else the first that is visible and
# not empty. If those are the runs of a run sheet, the `hidden` ones come too.
read_workbook <- function(bytes, format, sheet) {
  need_package("readxl", "to read a workbook.")
  path <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(path))
  writeBin(bytes, path)
  read <- function(code) as_file_error("The workbook cannot be read.", code)
  all <- read(readxl::excel_sheets(path))
  is_hidden <- all == description_sheet
  if (format == "xlsx") is_hidden <- is_hidden | hidden_sheets(path, all)
  sheets <- if (all(is_hidden)) all else all[!is_hidden]
  has_runs <- all(c(runs_sheet, description_sheet) %in% all)
  for (tried in sheet %||% union(runs_sheet[has_runs], sheets)) {
    cells <- read(sheet_cells(path, tried))
    if (!all(is_blank(cells))) break
  }
  if (is.null(sheet) && length(sheets) > 1) {
    inform_aberration(c(
      "Reading the sheet {.val {tried}}, not {.val {setdiff(sheets, tried)}}.",
      i = "Choose another with {.arg sheet}."
    ))
  }
  if (is.numeric(tried)) tried <- all[[tried]]
  is_described <- description_sheet %in% setdiff(all, tried) &&
    (tried == runs_sheet || !has_runs)
  list(
    cells = cells,
    hidden = if (is_described) read(sheet_cells(path, description_sheet))
  )
}

# readxl does not tell, but lists the sheets in the workbook's own order.
hidden_sheets <- function(path, sheets) {
  listing <- "xl/workbook.xml"
  if (!listing %in% utils::unzip(path, list = TRUE)$Name) {
    return(FALSE)
  }
  connection <- unz(path, listing, "rb")
  on.exit(close(connection))
  text <- rawToChar(readBin(connection, "raw", 1e7))
  tags <- regmatches(
    text, gregexpr("<(\\w+:)?sheet\\s[^>]*>", text, useBytes = TRUE)
  )[[1]]
  length(tags) == length(sheets) &
    has_match("\\sstate=.(veryH|h)idden", tags)[seq_along(sheets)]
}

sheet_cells <- function(path, sheet) {
  columns <- readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "list", .name_repair = "minimal", progress = FALSE,
    trim_ws = FALSE
  )
  cells <- as.character(unlist(lapply(columns, workbook_text)))
  matrix(replace(cells, is.na(cells), ""), nrow(columns))
}

# A list of cells, each in its own type, as text.
workbook_text <- function(cells) {
  text <- character(length(cells))
  is_number <- vapply(cells, is.double, NA)
  is_date <- vapply(cells, is.object, NA)
  text[!is_number] <- vapply(cells[!is_number], as.character, "")
  numbers <- as.double(unlist(cells[is_number]))
  text[is_number] <- number_labels(numbers)
  times <- .POSIXct(round(numbers[is_date[is_number]]), "UTC")
  # A time alone is one on the day before the workbook's first.
  text[is_date] <- sub(
    " 00:00:00$|^1899-12-3[01] ", "", format(times, "%Y-%m-%d %H:%M:%S")
  )
  text
}
