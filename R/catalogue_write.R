#' Write designs to a CSV or OApackage file
#'
#' Saves one or more designs in a file that [read_design()] and [read_designs()]
#' can read back. Use it to store a catalogue, or to pass arrays to OApackage.
#' It writes neither the blocks nor the model of a plan. For an experiment that
#' you will run, use [write_run_sheet()], which keeps both.
#'
#' The file appears only once it is complete. If its name ends in `.gz`, it is
#' gzipped.
#'
#' @section Formats:
#' `"csv"` keeps the names of the designs, the factors and the levels. It does
#' not keep the order of the levels, which are sorted on reading as
#' [as_coded_design()] describes. For example, `low`, `high` comes back as
#' `high`, `low`.
#'
#' `"oa"` and `"oab"` are the text and binary formats of OApackage. They keep
#' the order of the levels, as the codes 0, 1, ..., but no names. All designs in
#' such a file must have the same numbers of runs and factors.
#'
#' No format keeps a level that no run has. You get a warning if such a level is
#' lost, or if the order of four or more levels is lost, because either can
#' change results.
#'
#' @section CSV files:
#' The file is in UTF-8. Several designs must have the same factor names, and a
#' first column `.design` tells them apart. A level name gets a leading
#' apostrophe if a spreadsheet would change it, as it would turn `-N` into a
#' formula and `1-2` into a date. So does anything that [read_design()] would
#' otherwise interpret.
#'
#' @section Limits of OApackage:
#' OApackage itself reads `"oab"` files, plain or gzipped, with up to 32,767
#' runs. It cannot read an `"oa"` file that is gzipped, has over 20,000 runs, or
#' has lines of over 1,022 characters, as 512 two-level factors give. You get a
#' warning in these cases. [read_designs()] reads all such files.
#'
#' @param designs One design, a list of designs, or a [design_list].
#' @param path String: the file to write.
#' @param format String: `"csv"`, `"oa"` or `"oab"`. `NULL` takes the format
#'   from the extension of `path`.
#' @param overwrite Logical: replace the file if it exists?
#' @return `path`, invisibly.
#' @family input and output
#' @concept export designs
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
