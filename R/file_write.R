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
