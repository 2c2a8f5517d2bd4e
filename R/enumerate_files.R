# The files of an enumeration with a `path`: finished columns, and the result.

# Absolute, for the sake of workers.
unfinished_folder <- function(path) {
  file.path(normalizePath(dirname(path)), paste0(basename(path), ".unfinished"))
}

# Where one part of a job keeps its columns. The name is a hash, so that no
# other job goes on from them or removes them.
part_folder <- function(part, job) {
  parents <- if (is.list(part)) part else rlang::hash_file(part)
  request <- job[c("runs", "strength", "levels", "order")]
  file.path(job$folder, substr(rlang::hash(list(parents, request)), 1, 16))
}

remove_empty_folders <- function(folder) {
  for (own in c(list.dirs(folder, recursive = FALSE), folder)) {
    if (length(dir(own, all.files = TRUE, no.. = TRUE)) == 0) {
      unlink(own, recursive = TRUE, expand = FALSE)
    }
  }
}

# See memory_store(). A finished column is a file in OApackage's binary format.
disk_store <- function(part, job) {
  folder <- part_folder(part, job)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder)) {
    abort_file("The folder {.file {job$folder}} cannot be made.")
  }
  # What a crash has left.
  file.remove(dir(folder, "^[.]partial", all.files = TRUE, full.names = TRUE))
  files <- file.path(folder, sprintf("%d-columns.oab", seq_along(job$levels)))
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
    unlink(files[seq_len(factors - 1)], expand = FALSE)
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
    emit(if (format == "csv") {
      catalogue_csv_header(job$labels)
    } else {
      oa_header(size, check_file_index(count), bits)
    })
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
  if (format == "csv") {
    escaped <- lapply(job$labels, escape_labels)
    warn_lost_order(names(Filter(reads_in_other_order, escaped)))
  } else {
    longest <- sum(nchar(job$levels - 1) + 1) - 1
    warn_beyond_oapackage(size[[1]], longest, bits > 0, is_gzip_name(job$path))
  }
}

# The names are marked as for a made-up design with these labels.
catalogue_csv_header <- function(labels) {
  runs <- 2 * max(lengths(labels))
  codes <- lapply(lapply(labels, seq_along), rep_len, runs)
  names <- escape_names(list(new_coded_design(codes, labels)))
  paste(csv_cells(c(".design", names)), collapse = ",")
}

catalogue_csv_lines <- function(arrays, first, labels) {
  runs <- nrow(arrays[[1]])
  codes <- do.call(rbind, arrays)
  cells <- lapply(seq_along(labels), function(j) {
    csv_cells(escape_labels(labels[[j]]))[as.integer(codes[, j]) + 1L]
  })
  ids <- rep(sprintf("%.0f", first - 1 + seq_along(arrays)), each = runs)
  do.call(paste, c(list(ids), cells, sep = ","))
}
