write_oa_designs <- function(designs, emit, is_binary, is_gzip) {
  names <- listed_names(designs)
  size <- NULL
  unused <- character()
  longest <- 0
  designs <- pack_catalogue(designs, names)
  bits <- 0L
  if (is_binary) bits <- bits_for_levels(vapply(designs, most_levels, 1))
  for (chunk in split(seq_along(designs), seq_along(designs) %/% 2000)) {
    packed <- lapply(chunk, pack_entry, catalogue = designs, names = names)
    sizes <- vapply(packed, function(own) c(own$runs, length(own$levels)), 1:2)
    if (is.null(size)) {
      size <- sizes[, 1]
      emit(oa_header(size, length(designs), bits))
    }
    differs <- colSums(sizes != size) > 0
    if (any(differs)) {
      abort_design(
        "An OApackage file holds arrays of one size, but design \\
         {.val {names[chunk][differs][[1]]}} differs from the first."
      )
    }
    others <- vapply(designs[chunk], is.list, NA)
    unused <- union(unused, unlist(lapply(packed[others], with_unused_levels)))
    records <- cpp_oa_records(packed, chunk[[1]], bits)
    # A cell takes up to four characters.
    if (!is_binary && 4 * size[[2]] > 1022) {
      longest <- max(longest, diff(which(records == as.raw(10))) - 1)
    }
    emit(records)
  }
  if (!is_binary) emit("-1")
  warn_unused_levels(unused)
  warn_beyond_oapackage(size[[1]], longest, is_binary, is_gzip)
}

# A catalogue's raw arrays need no coding for a bound.
most_levels <- function(design) {
  if (is.raw(design)) max(as.integer(design), 0) + 1 else max(design$levels)
}

# OApackage's bytes are signed.
bits_for_levels <- function(levels) if (max(levels) > 128) 32L else 8L

# `bits` is 0 for text. In binary, 65 marks the format and 1001 whole arrays.
oa_header <- function(size, count, bits) {
  if (bits == 0) {
    return(sprintf("%.0f %.0f %.0f", size[[2]], size[[1]], count))
  }
  numbers <- as.integer(c(65, bits, size, count, 1001, 9999, 9999))
  writeBin(numbers, raw(), size = 4, endian = "little")
}

with_unused_levels <- function(design) {
  design$names[lacks_levels(packed_codes(design), design$levels)]
}

# It reads a line of text into 1,024 bytes, and holds a run's number in 16 bits.
warn_beyond_oapackage <- function(runs, longest_line, is_binary, is_gzip) {
  is_too_long <- runs > 32767
  causes <- c(
    if (is_too_long) "more than 32,767 runs",
    if (!is_binary) {
      c("gzipped text", "text of more than 20,000 runs", "lines this long")[
        c(is_gzip, runs > 20000 && !is_too_long, longest_line > 1022)
      ]
    }
  )
  if (length(causes) > 0) {
    warn_aberration(c(
      "OApackage cannot read {causes}, though {.fn read_designs} can.",
      i = if (!is_too_long) "For OApackage, write {.code format = \"oab\"}."
    ))
  }
}
