#' Write designs to a file
#'
#' Writes what [read_design()] and [read_designs()] read back. The file appears
#' only once it is complete, and a name that ends in `.gz` is gzipped.
#'
#' | `format` | keeps | loses |
#' | --- | --- | --- |
#' | `"csv"` | names of factors and designs, labels | an order of levels other than that of [as_coded_design()] |
#' | `"oa"`, OApackage's text | the order of levels, as codes from 0 | names and labels |
#'
#' Neither keeps a level that no run has. A warning says when that is lost, or
#' the order of four or more levels, since both change results.
#'
#' A CSV file is in UTF-8. Several designs must have the same factor names, and
#' get a first column `.design`. A label that a spreadsheet would take for a
#' formula, such as `=A1`, gets a leading apostrophe, as does anything that
#' [read_design()] would otherwise interpret. An OApackage file needs designs
#' with the same numbers of runs and factors.
#'
#' @param designs One design, a list of designs, or a [design_list].
#' @param path String: the file to write.
#' @param format String: `"csv"` or `"oa"`. `NULL` takes it from the extension.
#' @param overwrite Logical: replace a file that exists?
#' @return `path`, invisibly.
#' @family input and output
#' @examples
#' path <- tempfile(fileext = ".oa.gz")
#' write_designs(example_designs("oa18"), path)
#' read_designs(path)
#' @export
write_designs <- function(designs, path, format = NULL, overwrite = FALSE) {
  check_path(path)
  format <- output_format(path, format)
  check_target(path, check_flag(overwrite, "overwrite"))
  if (!is_design_set(designs)) designs <- list(designs)
  designs <- list_designs(designs)
  write <- if (format == "csv") write_csv_designs else write_oa_designs
  write_whole(path, overwrite, function(emit) write(designs, emit))
  invisible(path)
}

output_format <- function(path, format) {
  formats <- c("csv", "oa")
  if (!is.null(format)) {
    return(formats[[check_choice(format, formats, "format") + 1]])
  }
  extension <- sub(".*[.]", "", sub("[.]gz$", "", tolower(basename(path))))
  if (!extension %in% formats) {
    abort_argument(c(
      "The format of {.file {path}} cannot be told from its name.",
      i = "End it in {.file .csv} or {.file .oa}, or give {.arg format}."
    ))
  }
  extension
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

# Calls `write()` with a function that takes lines. A failure or an interrupt
# leaves `path` as it was.
write_whole <- function(path, overwrite, write) {
  guard <- function(code) {
    with_context(path, as_file_error("The file cannot be written.", code))
  }
  is_gzip <- grepl("[.]gz$", path, ignore.case = TRUE)
  # Renaming onto a link would replace the link, not its file.
  target <- if (file.exists(path)) normalizePath(path) else path
  partial <- tempfile(".partial", dirname(target))
  connection <- guard((if (is_gzip) gzfile else file)(partial, "wb"))
  is_open <- TRUE
  on.exit({
    if (is_open) close(connection)
    unlink(partial)
  })
  size <- 0
  write(function(lines) {
    size <<- size + sum(nchar(lines, "bytes") + 1)
    guard(writeLines(lines, connection, useBytes = TRUE))
  })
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

write_oa_designs <- function(designs, emit) {
  names <- design_names(designs)
  size <- NULL
  unused <- character()
  for (chunk in split(seq_along(designs), seq_along(designs) %/% 2000)) {
    packed <- pack_each(designs[chunk], names[chunk])
    codes <- lapply(packed, packed_codes)
    if (is.null(size)) {
      size <- dim(codes[[1]])
      emit(paste(size[[2]], size[[1]], length(designs)))
    }
    differs <- !vapply(codes, function(own) identical(dim(own), size), NA)
    if (any(differs)) {
      abort_design(
        "An OApackage file holds arrays of one size, but design \\
         {.val {names[chunk][differs][[1]]}} differs from the first."
      )
    }
    others <- cpp_which_not_raw(designs[chunk])
    unused <- union(unused, unlist(lapply(packed[others], with_unused_levels)))
    runs <- do.call(paste, asplit(do.call(rbind, codes), 2))
    emit(c(rbind(as.character(chunk), matrix(runs, size[[1]]))))
  }
  emit("-1")
  warn_unused_levels(unused)
}

with_unused_levels <- function(design) {
  design$names[lacks_levels(packed_codes(design), design$levels)]
}

warn_unused_levels <- function(factors) {
  if (length(factors) > 0) {
    warn_aberration(c(
      "The file does not keep the unused levels of {.val {factors}}.",
      i = "Declare them with {.arg levels} when you read it."
    ))
  }
}
