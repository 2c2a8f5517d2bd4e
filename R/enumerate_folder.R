# The folder in which an enumeration with a `path` works. It has a folder for
# each part of the parents, and may also hold files of the user.

# Absolute, for the sake of workers.
unfinished_folder <- function(path) {
  file.path(normalizePath(dirname(path)), paste0(basename(path), ".unfinished"))
}

# Runs the code as the only user of the folder, which is then removed if it is
# empty. One that was empty before is the user's.
with_own_folder <- function(folder, job, code) {
  is_users <- is_empty_folder(folder) || !Sys.readlink(folder) %in% c("", NA)
  dir.create(folder, showWarnings = FALSE)
  if (!dir.exists(folder)) {
    abort_file(c(
      "The job needs the folder {.file {folder}}, which cannot be made.",
      i = if (file.exists(folder)) {
        "A file has that name. Move it, or choose another {.arg path}."
      }
    ))
  }
  lock <- with_context(
    folder, cpp_lock_file(enc2native(file.path(folder, "aberration.lock")))
  )
  if (is.null(lock)) {
    abort_file(c(
      "Another enumeration is still working on {.file {job$path}}.",
      i = "Wait for it, stop it, or choose another {.arg path}."
    ))
  }
  on.exit({
    cpp_unlock_file(lock)
    if (!is_users) remove_if_empty(folder)
  })
  # What a crash has left. Format 2 hid these files.
  partial <- sprintf("^(%s|[.]partial)[0-9a-f]+$", partial_prefix)
  file.remove(dir(folder, partial, all.files = TRUE, full.names = TRUE))
  code
}

is_empty_folder <- function(folder) {
  dir.exists(folder) && length(dir(folder, all.files = TRUE, no.. = TRUE)) == 0
}

remove_if_empty <- function(folder) {
  if (is_empty_folder(folder)) unlink(folder, recursive = TRUE, expand = FALSE)
}

# Where each part keeps its columns. The name is the MD5 sum of the parents'
# `sums` and the request, so that no other job goes on from them.
part_folders <- function(parts, sums, job) {
  request <- as.integer(c(job$runs, job$strength, job$levels, job$order))
  # Files without arrays may be alike.
  keys <- paste(make.unique(sums), paste(request, collapse = " "))
  folders <- file.path(job$folder, vapply(lapply(keys, charToRaw), md5_sum, ""))
  if (any(grepl("^[0-9a-f]{16}$", dir(job$folder)))) {
    for (i in which(!dir.exists(folders))) {
      old <- Filter(dir.exists, format_2_folders(parts[[i]], job))
      if (length(old) > 0) file.rename(old[[1]], folders[[i]])
    }
  }
  folders
}

# Of a file's bytes, or of a list's cells.
part_sum <- function(part) {
  if (is.character(part)) {
    return(unname(tools::md5sum(part)))
  }
  designs <- pack_catalogue(part, listed_names(part))
  cells <- lapply(designs, function(own) if (is.raw(own)) own else own$cells)
  md5_sum(unlist(cells, use.names = FALSE))
}

md5_sum <- function(bytes) unname(sum_of_bytes(bytes, tools::md5sum))

sum_of_bytes <- function(bytes, sum_of_file) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  sum_of_file(path)
}

# Format 2 named a part's folder by rlang::hash(). Before rlang 1.3.0, that
# hashed the serialised object after its header, which ends in the name of the
# encoding.
format_2_folders <- function(part, job) {
  parents <- if (is.list(part)) part else rlang::hash_file(part)
  key <- list(parents, job[c("runs", "strength", "levels", "order")])
  bytes <- serialize(key, NULL, xdr = FALSE, version = 3)
  header <- seq_len(18 + readBin(bytes[15:18], "integer"))
  hashes <- c(sum_of_bytes(bytes[-header], rlang::hash_file), rlang::hash(key))
  file.path(job$folder, substr(hashes, 1, 16))
}
