# The files of an enumeration with a `path`: finished columns, and the result.

# Absolute, for the sake of workers.
unfinished_folder <- function(path) {
  folder <- file.path(
    normalizePath(dirname(path)), paste0(basename(path), ".unfinished")
  )
  if (!dir.exists(folder) && !dir.create(folder, showWarnings = FALSE)) {
    abort_file("The folder {.file {folder}} cannot be made.")
  }
  folder
}

remove_if_empty <- function(folder) {
  if (!is.null(folder) &&
    length(list.files(folder, all.files = TRUE, no.. = TRUE)) == 0) {
    unlink(folder, recursive = TRUE)
  }
}

# See memory_store(). A finished column is a file in OApackage's binary format.
# Its name has a hash of the job, so that no other job goes on from it.
disk_store <- function(part, job) {
  parents <- if (is.list(part)) part else rlang::hash_file(part)
  request <- job[c("runs", "strength", "levels", "order")]
  hash <- rlang::hash(list(parents, request))
  files <- file.path(
    job$folder,
    sprintf("%s-%d-columns.oab", substr(hash, 1, 16), seq_along(job$levels))
  )
  last <- function() {
    factors <- max(0, which(file.exists(files)))
    if (factors > 0) {
      header <- readBin(files[[factors]], 1L, 5, size = 4, endian = "little")
      list(arrays = files[[factors]], count = header[5], factors = factors)
    }
  }
  fill <- function(factors, make) {
    size <- c(job$runs, factors)
    bits <- bits_for_levels(job$levels)
    write_whole(files[[factors]], TRUE, function(emit) {
      emit(oa_header(size, -1, bits))
      count <- make(function(children, first) {
        emit(cpp_oa_records(children, check_file_index(first), bits))
      })
      oa_header(size, check_file_index(count), bits)
    }, rewrites_start = TRUE)
    unlink(files[seq_len(factors - 1)])
    files[[factors]]
  }
  list(last = last, fill = fill)
}

check_file_index <- function(index) {
  if (index > .Machine$integer.max) {
    abort_aberration("too_large", c(
      "A file holds up to {big(.Machine$integer.max)} arrays.",
      i = "Extend the parents in parts, each to its own file."
    ))
  }
  index
}

# `catalogues` are lists or files of raw matrices.
write_catalogues <- function(catalogues, count, job) {
  format <- format_of_name(job$path) %||% "oa"
  size <- c(job$runs %||% 1, length(job$levels))
  bits <- if (format == "oab") bits_for_levels(job$levels) else 0L
  write_whole(job$path, job$overwrite, function(emit) {
    if (format != "csv") emit(oa_header(size, check_file_index(count), bits))
    written <- 0
    for (arrays in catalogues) {
      each_chunk(arrays, function(chunk, first) {
        emit(if (format == "csv") {
          catalogue_csv_lines(chunk, written + 1, job$labels)
        } else {
          cpp_oa_records(chunk, written + 1, bits)
        })
        written <<- written + length(chunk)
        NULL
      })
    }
    if (format == "oa") emit("-1")
  })
  if (format != "csv") {
    longest <- sum(nchar(job$levels - 1) + 1) - 1
    warn_beyond_oapackage(size[[1]], longest, bits > 0, is_gzip_name(job$path))
  }
}

# The header comes before array 1.
catalogue_csv_lines <- function(arrays, first, labels) {
  runs <- nrow(arrays[[1]])
  codes <- do.call(rbind, arrays)
  cells <- lapply(seq_along(labels), function(j) {
    csv_cells(escape_labels(labels[[j]]))[as.integer(codes[, j]) + 1L]
  })
  ids <- rep(sprintf("%.0f", first - 1 + seq_along(arrays)), each = runs)
  header <- if (first == 1) {
    example <- as_coded_design(with_labels(arrays[1], labels)[[1]])
    paste(csv_cells(c(".design", escape_names(list(example)))), collapse = ",")
  }
  c(header, do.call(paste, c(list(ids), cells, sep = ",")))
}
