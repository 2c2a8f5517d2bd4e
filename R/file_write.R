#' Write designs to a file
#'
#' Writes what [read_design()] and [read_designs()] read back. The file appears
#' only once it is complete, and a name that ends in `.gz` is gzipped.
#'
#' | `format` | keeps | loses |
#' | --- | --- | --- |
#' | `"csv"` | names of factors and designs, labels | an order of levels other than that of [as_coded_design()] |
#' | `"oa"`, OApackage's text | the order of levels, as codes from 0 | names and labels |
#' | `"oab"`, OApackage's binary | the same | the same |
#'
#' None keeps a level that no run has. A warning says when that is lost, or
#' the order of four or more levels, since both change results. A plan's blocks
#' and model are not written; [write_run_sheet()] keeps the blocks.
#'
#' A CSV file is in UTF-8. Several designs must have the same factor names, and
#' get a first column `.design`. A label that a spreadsheet would change, such
#' as the formula `-N` or the date `1-2`, gets a leading apostrophe, as does
#' anything that [read_design()] would otherwise interpret. An OApackage file
#' needs designs with the same numbers of runs and factors.
#'
#' OApackage itself reads `"oab"` plain or gzipped, up to 32,767 runs. It cannot
#' read `"oa"` if that is gzipped, has over 20,000 runs, or has lines of over
#' 1,022 characters, as 512 two-level factors make. A warning says so;
#' [read_designs()] reads them all.
#'
#' @param designs One design, a list of designs, or a [design_list].
#' @param path String: the file to write.
#' @param format String: `"csv"`, `"oa"` or `"oab"`. `NULL` takes it from the
#'   extension.
#' @param overwrite Logical: replace a file that exists?
#' @return `path`, invisibly.
#' @family input and output
#' @examples
#' path <- tempfile(fileext = ".oab.gz")
#' write_designs(example_designs("oa18"), path)
#' read_designs(path)
#' @export
write_designs <- function(designs, path, format = NULL, overwrite = FALSE) {
  check_given()
  check_path(path)
  format <- output_format(path, format)
  check_target(path, check_flag(overwrite, "overwrite"))
  if (!is_design_set(designs)) designs <- list(designs)
  designs <- list_designs(designs)
  write_whole(path, overwrite, function(emit) {
    if (format == "csv") {
      write_csv_designs(designs, emit)
    } else {
      write_oa_designs(designs, emit, format == "oab", is_gzip_name(path))
    }
  })
  invisible(path)
}

file_formats <- c("csv", "oa", "oab")

format_of_name <- function(path) {
  extension <- sub(".*[.]", "", sub("[.]gz$", "", tolower(basename(path))))
  if (extension %in% file_formats) extension
}

output_format <- function(path, format) {
  if (!is.null(format)) {
    return(file_formats[[check_choice(format, file_formats, "format") + 1]])
  }
  format_of_name(path) %||% abort_argument(c(
    "The format of {.file {path}} cannot be told from its name.",
    i = "End it in {.file .csv}, {.file .oa} or {.file .oab}, or give \\
         {.arg format}."
  ))
}

check_target <- function(path, overwrite) {
  if (dir.exists(path)) abort_file("{.file {path}} is a folder.")
  if (!dir.exists(dirname(path))) {
    abort_file("There is no folder {.file {dirname(path)}}.")
  }
  if (file.exists(path) && !overwrite) {
    abort_file(c(
      "{.file {path}} exists already.",
      i = "Replace it with {.code overwrite = TRUE}."
    ))
  }
}

is_gzip_name <- function(path) grepl("[.]gz$", path, ignore.case = TRUE)

# Calls `write()` with a function that takes lines or bytes. A failure or an
# interrupt leaves `path` as it was. If it `rewrites_start`, the bytes that
# `write()` returns replace the first ones. `scratch` is a folder beside `path`
# for the unfinished file.
write_whole <- function(path, overwrite, write, rewrites_start = FALSE,
                        scratch = NULL) {
  guard <- function(code) {
    with_context(path, as_file_error("The file cannot be written.", code))
  }
  is_gzip <- is_gzip_name(path)
  # Renaming onto a link would replace the link, not its file.
  target <- if (file.exists(path)) normalizePath(path) else path
  partial <- partial_file(target, scratch)
  connection <- guard((if (is_gzip) gzfile else file)(partial, "wb"))
  is_open <- TRUE
  on.exit({
    if (is_open) close(connection)
    unlink(partial)
  })
  size <- 0
  start <- write(function(content) {
    if (is.raw(content)) {
      size <<- size + length(content)
      guard(writeBin(content, connection))
    } else {
      size <<- size + sum(nchar(content, "bytes") + 1)
      guard(writeLines(content, connection, useBytes = TRUE))
    }
  })
  if (rewrites_start) {
    guard(seek(connection, 0, rw = "write"))
    guard(writeBin(start, connection))
  }
  is_open <- FALSE
  guard(close(connection))
  # A full disk can go unreported.
  guard(if (is_gzip) {
    check_gzip_end(partial, size)
  } else if (file.size(partial) != size) {
    stop("Not all of it reached the disk.")
  })
  check_target(path, overwrite)
  if (file.exists(target)) Sys.chmod(partial, file.mode(target), FALSE)
  guard(file.rename(partial, target))
}

# Not hidden, so that what a killed process leaves can be seen.
partial_prefix <- "aberration-partial-"

# A link may lead to another file system, which no file can be renamed to.
partial_file <- function(target, scratch) {
  folder <- normalizePath(dirname(target))
  is_beside <- !is.null(scratch) &&
    normalizePath(dirname(normalizePath(scratch))) == folder
  tempfile(partial_prefix, if (is_beside) scratch else folder)
}

warn_unused_levels <- function(factors) {
  if (length(factors) > 0) {
    warn_aberration(c(
      "The file does not keep the unused levels of {.val {factors}}.",
      i = "Declare them with {.arg levels} when you read it."
    ))
  }
}
