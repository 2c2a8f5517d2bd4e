#' Read designs from CSV, Excel and catalogue files
#'
#' `read_design()` reads the factors of one design from a file. `read_designs()`
#' reads any number of designs, such as a catalogue of orthogonal arrays.
#' `read_designs_chunked()` works through a catalogue that is too large for
#' memory. To read an experiment together with its responses, use
#' [as_experiment()].
#'
#' @section Formats:
#' The format is recognized from the content of the file, not from its name. Any
#' file may be gzipped.
#'
#' * A text table may have its cells separated by commas, semicolons, tabs, bars
#'   or spaces, and may have a header.
#' * An Excel workbook may hold such a table. It needs the package readxl. Its
#'   dates are read as dates, such as `2026-03-01`.
#' * An array in the style of Sloane or Taguchi has one run on each line. The
#'   digits may be spaced, or packed as in `00110011`.
#' * Kuhfeld's catalogue has fixed-width arrays, each under a line such as
#'   `2^12 12^1 n=24`.
#' * OApackage's files may be text, or binary in any of its three modes.
#'
#' Files in the own formats of LibreOffice, SPSS, Stata, Minitab and JMP cannot
#' be read. The error says how to convert them.
#'
#' It is an error if a file is empty, has rows of unequal length, is cut short
#' or holds no design. The message names the line or the array. A table that was
#' cut off exactly at the end of a line looks like a smaller design, and is read
#' as one.
#'
#' @section Tables:
#' The encoding may be UTF-8, UTF-16 or Windows-1252. A table may have decimal
#' commas, title rows, blank lines, padded cells and a closing note. Text around
#' an array of spaced or packed digits is skipped. So is a second table beside
#' the runs, or below them after blank lines.
#'
#' A file from [write_run_sheet()] has the factors that were saved with it. For
#' other files, [column_roles] says which columns are taken as factors. Every
#' run is kept, whether or not it has a response. If a file holds several
#' designs, a column `.design` says to which one each run belongs.
#'
#' @section Level names:
#' Names that differ only in case, spacing or a final full stop, such as `Rye`
#' and `rye.`, are merged into one level, with a message. So are equal numbers,
#' such as `1` and `1.0`. Another message points out a level that occurs only
#' once, since it may be a typing error.
#'
#' If `levels` lists the levels of a factor, a cell that equals one of them
#' exactly is read as that level. Use this for levels such as `01`, `NA` or
#' `1,5`, which would otherwise be interpreted.
#'
#' A leading apostrophe means "as written", as it does in a spreadsheet. In the
#' header, it marks the column as a factor. In a cell such as `'=A1`, it marks
#' the level as text. If all cells of a column have one, apart from a few that
#' were typed in later, its levels are neither trimmed nor merged.
#'
#' @param path String: the path of the file. `read_designs()` takes a vector of
#'   paths, and names a design after its file if the file holds only that one.
#' @inheritParams as_coded_design
#' @param header Logical: does the table have a row of column names? `NA`
#'   decides from the content.
#' @param sheet String or integer: the sheet of a workbook. `NULL` takes the
#'   first one that is neither hidden nor empty.
#' @param ... For `read_designs()` and `read_designs_chunked()`, further
#'   arguments of `read_design()`.
#' @param callback Function that is called for each chunk. It gets the chunk as
#'   a [design_list], and the position of the chunk's first design in the file.
#' @param chunk_size Integer: the largest number of designs in a chunk. Only
#'   OApackage files are read piece by piece. Other files are read whole, and
#'   then split.
#' @return `read_design()` gives a coded design, as [as_coded_design()] does.
#'   `read_designs()` gives a [design_list]. `read_designs_chunked()` gives a
#'   list of the values that `callback` returned.
#' @family input and output
#' @concept import designs
#' @concept orthogonal array catalog
#' @examples
#' # A file with semicolons, decimal commas and run numbers.
#' path <- tempfile(fileext = ".csv")
#' runs <- c("1;9,5;-", "2;10;-", "3;9,5;+", "4;10;+")
#' writeLines(c("Run;Heat;Stir", runs), path)
#' read_design(path)
#'
#' # A catalogue of six arrays, read whole and then four at a time.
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
