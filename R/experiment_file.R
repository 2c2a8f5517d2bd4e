#' Read designs from files
#'
#' `read_design()` reads a file with one design, and `read_designs()` files with
#' any number. `read_designs_chunked()` goes through a catalogue that is too
#' large for memory. The format is told from the content, not from the name, and
#' any file may be gzipped.
#'
#' @section Formats:
#' | format | layout |
#' | --- | --- |
#' | table | CSV, or cells separated by semicolons, tabs, bars or spaces; with or without a header |
#' | Excel | the same in a workbook; needs the package readxl |
#' | Sloane, Taguchi | a run per line, digits spaced or packed (`00110011`) |
#' | Kuhfeld | fixed-width arrays, each under a line such as `2^12 12^1 n=24` |
#' | OApackage | text, or binary in any of its three modes |
#'
#' A date in a workbook is read as a date, such as `2026-03-01`. Workbooks of
#' LibreOffice, and files of SPSS, Stata, Minitab and JMP, are refused with a
#' way to convert them.
#'
#' A file that is empty, ragged, cut short or no design is an error that names
#' the line or array. A table that was cut exactly at the end of a line cannot
#' be told from a smaller design.
#'
#' @section Tables:
#' The encoding may be UTF-8, UTF-16 or Windows-1252. Decimal commas, title
#' rows, blank lines, padded cells and a closing note are understood. Labels of
#' one column that differ only in case, spacing or a final full stop are one
#' level, with a message, and so are equal numbers. Another message points out a
#' level that occurs once.
#'
#' Where `levels` lists a factor's labels, a cell that is exactly one of them is
#' that label, be it `01`, `NA` or `1,5`.
#'
#' Prose around an array of spaced or packed cells is passed over, as is another
#' table beside the runs or below blank lines. A file of [write_run_sheet()] has
#' the factors of its description, and [column_roles] says which columns of any
#' other are taken for factors. A column `.design` says which of several designs
#' a run belongs to. Every run is kept, with or without a response;
#' [as_experiment()] reads the responses too.
#'
#' A leading apostrophe means "as written", as in a spreadsheet. It marks a name
#' as that of a factor, and a label such as `'=A1` as text. If every cell of a
#' column has one, but for a few that were typed in later, its labels are
#' neither trimmed nor merged.
#'
#' @param path String: the file. For `read_designs()`, a character vector;
#'   a file with one design gives it its name.
#' @inheritParams as_coded_design
#' @param header Logical: does a table have a row of names? `NA` decides from
#'   the content.
#' @param sheet String or integer: the sheet of a workbook. `NULL` is the first
#'   that is neither hidden nor empty.
#' @param ... For `read_designs()` and `read_designs_chunked()`, further
#'   arguments of `read_design()`.
#' @param callback Function of a [design_list] and the position in the file of
#'   its first design.
#' @param chunk_size Integer: the most designs to hold at a time. Only
#'   OApackage files are read bit by bit; others are read whole, then split.
#' @return `read_design()` gives a coded design, `read_designs()` a
#'   [design_list], and `read_designs_chunked()` a list of what `callback`
#'   returned.
#' @family input and output
#' @examples
#' path <- tempfile(fileext = ".csv")
#' runs <- c("1;9,5;-", "2;10;-", "3;9,5;+", "4;10;+")
#' writeLines(c("Run;Heat;Stir", runs), path)
#' read_design(path)
#'
#' catalogue <- system.file("extdata", "oa16.oa", package = "aberration")
#' read_designs(catalogue)
#' read_designs_chunked(catalogue, function(designs, first) length(designs), 4)
#' @export
read_design <- function(path, factors = NULL, levels = NULL, blocks = FALSE,
                        center = FALSE, header = NA, sheet = NULL) {
  check_given()
  options <- read_options(factors, levels, blocks, center, header, sheet)
  source <- read_source(path, options)
  source$path <- NULL
  with_context(path, code_source(source, options)$design)
}

# The source of a file's only design.
read_source <- function(path, options) {
  check_path(path)
  found <- NULL
  keep <- function(designs) {
    if (length(designs) > 1) {
      abort_file(c(
        "The file holds several designs.",
        i = "Read them with {.fn read_designs}."
      ))
    }
    found <<- designs[[1]]
  }
  read_file(path, options, 2L, keep, is_coded = FALSE)
  with_context(path, {
    if (is.null(found)) abort_file("The file holds no design.")
    c(if (is_plain_list(found)) found else array_source(found), path = path)
  })
}

# Every column of a catalogue's array is a factor.
array_source <- function(array) {
  replace(design_source(array), "origin", "coded")
}

# Hands the file's designs to `deliver()`, in plain lists of up to `chunk_size`.
# Unless it `is_coded`, a table comes as its source.
read_file <- function(path, options, chunk_size, deliver, is_coded = TRUE) {
  deliver_coded <- function(designs) {
    deliver(if (is_coded) code_designs(designs, options) else designs)
  }
  with_context(path, with_bytes(path, function(bytes) {
    file <- catalogue_stream(path, bytes)
    if (!is.null(file)) {
      return(cpp_read_catalogue(file, chunk_size, deliver_coded))
    }
    format <- file_format(bytes$first)
    designs <- read_whole(all_bytes(bytes), format, path, options)
    for (chunk in split(designs, (seq_along(designs) - 1) %/% chunk_size)) {
      deliver_coded(chunk)
    }
  }))
}

read_whole <- function(bytes, format, path, options) {
  book <- if (format != "text") read_workbook(bytes, format, options$sheet)
  if (format == "text") {
    if (!is.null(options$sheet)) {
      abort_argument("{.arg sheet} is given, but this is not a workbook.")
    }
    text <- decode_text(bytes)
    if (has_kuhfeld_header(text)) {
      return(read_kuhfeld(split_lines(text)))
    }
  }
  # A plan stands in for a description that is damaged.
  description <- tryCatch(
    stored_description(path, book$hidden),
    aberration_error = function(error) if (is.null(options$plan)) stop(error)
  )
  known <- options$plan %||% description
  listed <- Filter(length, c(
    known$factors, known$layout$blocks, carried_labels(known$carried)
  ))
  exact <- unlist(c(declared_settings(options$levels), listed))
  grid <- if (is.null(book)) {
    text_grid(text, exact)
  } else {
    grid_of_cells(book$cells, exact = exact)
  }
  sources <- grid_sources(grid, options, listed)
  if (length(sources) == 1) sources[[1]]$description <- description
  sources
}

# Raw matrices stay so, unless the user's choices need a coded design.
code_designs <- function(designs, options) {
  chosen <- if (is.null(options$factors) && is.null(options$levels)) {
    cpp_which_not_raw(designs)
  } else {
    seq_along(designs)
  }
  if (length(chosen) == 0) {
    return(designs)
  }
  designs[chosen] <- lapply(designs[chosen], function(design) {
    if (is_plain_list(design)) {
      return(code_source(design, options)$design)
    }
    as_coded_design(
      design, options$factors %||% seq_len(ncol(design)), options$levels
    )
  })
  designs
}
