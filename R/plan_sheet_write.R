#' Export a run sheet to Excel or CSV
#'
#' Saves a [run_sheet()] as a file to fill in, with an empty column for each
#' response. Once the results are entered, give the file's path to
#' [fit_experiment()], [as_experiment()], [assess_design()], [design_power()] or
#' `find_design(keep = )`.
#'
#' The factors and their settings, the model, the layout and the names of the
#' responses are saved with the runs, so you need not state them again. So are
#' the types of any further columns, and up to 2,000 candidates of
#' [select_runs()]. [filled_sheets] says how the file is read back.
#'
#' Level names stay text. A spreadsheet would otherwise turn `-N` into a
#' formula, and `1-2` into a date.
#'
#' @section Excel workbooks:
#' If `path` ends in `.xlsx`, the factors, model and layout go in a hidden
#' sheet, and the level names are text cells. You need the package openxlsx to
#' write the workbook, and readxl to read it.
#'
#' @section CSV files:
#' If `path` ends in `.csv`, the factors, model and layout go in a second file:
#' `bakes.csv` gets `bakes-description.txt` beside it. Keep the two files in one
#' folder, and rename both or neither. You may save the CSV file as a workbook
#' of the same name.
#'
#' A level name that a spreadsheet would change gets a leading apostrophe, as in
#' `'-N`. This package removes it on reading, but other readers, such as
#' [utils::read.csv()], show it. The file is in UTF-8, with a byte-order mark
#' unless all its characters are ASCII.
#'
#' @param sheet Data frame: a result of [run_sheet()], to which you may have
#'   added columns.
#' @param path String: the file to write, ending in `.xlsx` or `.csv`.
#' @param responses Character vector: the names of the responses to measure.
#' @inheritParams write_designs
#' @return `path`, invisibly.
#' @family planning
#' @concept spreadsheet
#' @concept data entry
#' @examples
#' factors <- list(Feed = c("-N", "+N"), Weeks = c("1-2", "3-4", "5-6"))
#' sheet <- run_sheet(find_design(factors, 6), seed = 1)
#' path <- tempfile(fileext = ".csv")
#' write_run_sheet(sheet, path, responses = "Yield")
#' as_experiment(path)
#' @export
write_run_sheet <- function(sheet, path, responses = character(),
                            overwrite = FALSE) {
  check_given()
  check_path(path)
  extension <- tolower(tools::file_ext(path))
  if (!extension %in% c("csv", "xlsx")) {
    abort_argument("{.file {path}} must end in {.file .csv} or {.file .xlsx}.")
  }
  columns <- sheet_columns(sheet, responses)
  check_target(path, check_flag(overwrite, "overwrite"))
  description <- written_description(sheet, responses)
  write <- function(path, overwrite, bytes) {
    write_whole(path, overwrite, function(emit) emit(bytes))
  }
  if (extension == "xlsx") {
    write(path, overwrite, sheet_xlsx(columns, description))
    return(invisible(path))
  }
  # A description that an earlier sheet has left is of no use any more.
  beside <- description_path(path)
  check_target(beside, overwrite || is_description_file(beside))
  write(path, overwrite, sheet_csv(columns, names(description$factors)))
  write(beside, TRUE, description_lines(description))
  invisible(path)
}

is_description_file <- function(path) {
  title <- charToRaw(description_title)
  utils::file_test("-f", path) &&
    starts_with(readBin(path, "raw", length(title)), title)
}

# Of a table that has none, every R factor without gaps is a factor or a block.
# A complete column of numbers may have been added before the experiment, so it
# is not listed beside the new `responses`; one with gaps is.
written_description <- function(sheet, responses) {
  experiment <- suppressMessages(read_experiment(sheet, read_options()))
  own <- attr(sheet, "experiment", exact = TRUE)
  has_gaps <- vapply(experiment$columns, anyNA, NA)
  if (experiment$description$basis %in% c("guess", "sheet") && is.null(own)) {
    is_factor <- vapply(experiment$columns, is.factor, NA) & !has_gaps &
      !experiment$roles %in% c("block", "one block")
    is_factor[factor_columns(experiment)] <- TRUE
    experiment <- with_factors(experiment, names(experiment$columns)[is_factor])
  }
  description <- with_settings(experiment)
  begun <- intersect(description$responses, names(which(has_gaps)))
  description$responses <- unique(
    c(own$responses, begun[length(responses) > 0], as_utf8(responses))
  )
  description
}

# The sheet's columns, then an empty one for each response.
sheet_columns <- function(sheet, responses) {
  if (!is.data.frame(sheet) || any(dim(sheet) == 0)) {
    abort_argument(c(
      "{.arg sheet} must be a data frame of runs, not {describe(sheet)}.",
      i = "{.fn run_sheet} makes one from a plan."
    ))
  }
  if (!is.character(responses) || any(is_blank(responses))) {
    abort_argument(
      "{.arg responses} must be names of columns, not {describe(responses)}."
    )
  }
  empty <- rep(list(rep(NA_real_, nrow(sheet))), length(responses))
  columns <- c(as.list(sheet), stats::setNames(empty, responses))
  names(columns) <- fill_names(names(columns), length(columns), "X")
  twice <- names(columns)[duplicated(names(columns))]
  if (length(twice) > 0) {
    abort_argument("The sheet would have two columns named {.val {twice[1]}}.")
  }
  Map(sheet_column, columns, names(columns))
}

sheet_column <- function(column, name) {
  if (!is.atomic(column) || NCOL(column) > 1) {
    abort_argument("Column {.val {name}} has more than a value per run.")
  }
  text <- c(name, if (!is.numeric(column)) as.character(column))
  if (any(has_match("[\\x01-\\x08\\x0b-\\x1f]", text))) {
    abort_argument(
      "Column {.val {name}} has a control character, which no cell can hold."
    )
  }
  column
}

is_text_column <- function(column) is.factor(column) || is.character(column)

# `factors` of text that are named like a sheet's own columns get a mark.
sheet_csv <- function(columns, factors) {
  cells <- lapply(columns, function(column) {
    text <- cell_text(column)
    labels <- setdiff(text, "")
    if (length(labels) > 0 && is_text_column(column)) {
      text[text != ""] <- escape_labels(labels)[match(text[text != ""], labels)]
    }
    text
  })
  words <- name_words(names(cells))
  share <- vapply(columns, nlevels, 1L) / length(cells[[1]])
  is_reserved <- is_bookkeeping_name(names(cells)) |
    has_name(words, note_names) | (share > 0.5 & has_name(words, run_names)) |
    (share == 1 & has_name(words, run_label_names))
  is_marked <- is_fragile_name(names(cells)) |
    (is_reserved & share > 0 & names(cells) %in% factors)
  header <- paste0(ifelse(is_marked, "'", ""), names(cells))
  lines <- c(
    paste(csv_cells(header), collapse = ","),
    do.call(paste, c(lapply(unname(cells), csv_cells), sep = ","))
  )
  # Without the mark, Excel takes the text for that of its code page.
  mark <- if (!all(is_ascii(lines))) as.raw(c(0xef, 0xbb, 0xbf))
  c(mark, charToRaw(paste0(lines, "\n", collapse = "")))
}

sheet_xlsx <- function(columns, description) {
  need_package("openxlsx", "to write a workbook.")
  names <- names(columns)
  is_marked <- startsWith(names, "'") | trim_cell(names) != names |
    names == ".design"
  names <- paste0(ifelse(is_marked, "'", ""), names)
  is_text <- vapply(columns, is_text_column, NA)
  book <- openxlsx::createWorkbook(creator = "")
  add_sheet(book, runs_sheet, columns, names, TRUE)
  cells <- description_cells(description)
  first <- lapply(cells, `[`, 1)
  add_sheet(book, description_sheet, lapply(cells, `[`, -1), first, FALSE)
  # What is typed into these columns stays text too.
  openxlsx::addStyle(
    book, runs_sheet, openxlsx::createStyle(numFmt = "TEXT"),
    rows = 1 + seq_along(columns[[1]]), cols = which(is_text),
    gridExpand = TRUE
  )
  openxlsx::freezePane(book, runs_sheet, firstRow = TRUE)
  path <- tempfile(fileext = ".xlsx")
  on.exit(unlink(path))
  as_file_error("The workbook cannot be written.", {
    openxlsx::saveWorkbook(book, path)
    readBin(path, "raw", file.size(path))
  })
}

add_sheet <- function(book, name, columns, header, visible) {
  openxlsx::addWorksheet(book, name, visible = visible)
  # In a workbook, _x0041_ stands for the letter A.
  literal <- function(text) {
    gsub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", as_utf8(text), perl = TRUE)
  }
  for (j in seq_along(columns)) {
    column <- columns[[j]]
    if (is_text_column(column)) column <- literal(as.character(column))
    openxlsx::writeData(book, name, literal(header[[j]]), j, 1)
    openxlsx::writeData(book, name, column, j, 2)
  }
}
