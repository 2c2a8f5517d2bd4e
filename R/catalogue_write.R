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
  is_described <- vapply(designs, is.object, NA)
  designs[is_described] <- lapply(designs[is_described], with_used_settings)
  write_whole(path, overwrite, function(emit) {
    if (format == "csv") {
      write_csv_designs(designs, emit)
    } else {
      write_oa_designs(designs, emit, format == "oab", is_gzip_name(path))
    }
  })
  invisible(path)
}

# The settings of a quantitative factor that no run has are no loss.
with_used_settings <- function(design) {
  numbers <- carried_quantities(design)
  if (length(numbers) == 0) {
    return(design)
  }
  design <- as_coded_design(design)
  for (name in intersect(numbers, names(design))) {
    used <- droplevels(design[[name]])
    if (nlevels(used) > 1) design[[name]] <- used
  }
  design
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

warn_unused_levels <- function(factors) {
  if (length(factors) > 0) {
    warn_aberration(c(
      "The file does not keep the unused levels of {.val {factors}}.",
      i = "Declare them with {.arg levels} when you read it."
    ))
  }
}
