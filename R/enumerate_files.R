# The file that an enumeration with a `path` ends in.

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
    if (written != count) abort_file("A checkpoint has changed. Call again.")
    if (format == "oa") emit("-1")
  }, scratch = job$folder)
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
