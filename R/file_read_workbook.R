# Where write_run_sheet() lists its columns: each one's name, role and settings.
settings_sheet <- "aberration settings"

# The grid of a sheet: the given one, or else the first that is not empty. It
# has the `listed` columns, if there are any. See new_grid() for `exact`.
workbook_grid <- function(bytes, format, sheet, exact) {
  need_package("readxl", "to read a workbook.")
  path <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(path))
  writeBin(bytes, path)
  problem <- "The workbook cannot be read."
  sheets <- as_file_error(problem, readxl::excel_sheets(path))
  listed <- if (settings_sheet %in% sheets) {
    listed_columns(as_file_error(problem, sheet_cells(path, settings_sheet)))
  }
  sheets <- setdiff(sheets, if (length(sheets) > 1) settings_sheet)
  for (tried in sheet %||% sheets) {
    cells <- as_file_error(problem, sheet_cells(path, tried))
    if (!all(is_blank(cells))) break
  }
  grid <- grid_of_cells(cells, exact = c(exact, unlist(listed$settings)))
  grid$listed <- listed
  if (is.null(sheet) && length(sheets) > 1) {
    inform_aberration(c(
      "Reading the sheet {.val {tried}}, not {.val {setdiff(sheets, tried)}}.",
      i = "Choose another with {.arg sheet}."
    ))
  }
  grid
}

# The `roles` and `settings`, by name.
listed_columns <- function(cells) {
  if (nrow(cells) < 2) {
    return(NULL)
  }
  colnames(cells) <- sub("^'", "", cells[1, ])
  settings <- lapply(asplit(cells, 2), function(own) setdiff(own[-(1:2)], ""))
  list(roles = cells[2, ], settings = settings)
}

sheet_cells <- function(path, sheet) {
  cells <- readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "text", .name_repair = "minimal", progress = FALSE,
    trim_ws = FALSE
  )
  cells <- matrix(as.character(unlist(cells, use.names = FALSE)), nrow(cells))
  cells[is.na(cells)] <- ""
  cells
}
