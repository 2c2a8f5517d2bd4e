# The grid of a sheet: the given one, or else the first that is not empty.
workbook_grid <- function(bytes, format, sheet) {
  need_package("readxl", "to read a workbook.")
  path <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(path))
  writeBin(bytes, path)
  problem <- "The workbook cannot be read."
  sheets <- as_file_error(problem, readxl::excel_sheets(path))
  for (tried in sheet %||% sheets) {
    cells <- as_file_error(problem, sheet_cells(path, tried))
    if (!all(is_blank(cells))) break
  }
  grid <- grid_of_cells(cells)
  if (is.null(sheet) && length(sheets) > 1) {
    inform_aberration(c(
      "Reading the sheet {.val {tried}}, not {.val {setdiff(sheets, tried)}}.",
      i = "Choose another with {.arg sheet}."
    ))
  }
  grid
}

sheet_cells <- function(path, sheet) {
  cells <- readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "text", .name_repair = "minimal", progress = FALSE
  )
  cells <- matrix(as.character(unlist(cells, use.names = FALSE)), nrow(cells))
  cells[is.na(cells)] <- ""
  cells
}
