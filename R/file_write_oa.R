write_oa_designs <- function(designs, emit, is_binary, is_gzip) {
  names <- design_names(designs)
  size <- NULL
  unused <- character()
  longest <- 0
  designs <- pack_catalogue(designs, names)
  bits <- if (is_binary) bits_per_cell(designs)
  for (chunk in split(seq_along(designs), seq_along(designs) %/% 2000)) {
    packed <- lapply(chunk, pack_entry, catalogue = designs, names = names)
    codes <- lapply(packed, packed_codes)
    if (is.null(size)) {
      size <- dim(codes[[1]])
      emit(oa_header(size, length(designs), bits))
    }
    differs <- !vapply(codes, function(own) identical(dim(own), size), NA)
    if (any(differs)) {
      abort_design(
        "An OApackage file holds arrays of one size, but design \\
         {.val {names[chunk][differs][[1]]}} differs from the first."
      )
    }
    others <- vapply(designs[chunk], is.list, NA)
    unused <- union(unused, unlist(lapply(packed[others], with_unused_levels)))
    if (is_binary) {
      emit(unlist(Map(function(index, cells) {
        c(little_endian(index), little_endian(cells, bits))
      }, chunk, codes)))
    } else {
      runs <- do.call(paste, asplit(do.call(rbind, codes), 2))
      longest <- max(longest, nchar(runs))
      emit(c(rbind(as.character(chunk), matrix(runs, size[[1]]))))
    }
  }
  if (!is_binary) emit("-1")
  warn_unused_levels(unused)
  warn_beyond_oapackage(size[[1]], longest, is_binary, is_gzip)
}

# OApackage's bytes are signed. A catalogue's raw arrays need no coding for
# this.
bits_per_cell <- function(designs) {
  is_wide <- function(design) {
    any(if (is.raw(design)) design > 127 else design$levels > 128)
  }
  if (is.null(Find(is_wide, designs))) 8L else 32L
}

# `bits` is NULL for text. In binary, 65 marks the format and 1001 whole arrays.
oa_header <- function(size, count, bits) {
  if (is.null(bits)) {
    return(paste(size[[2]], size[[1]], count))
  }
  little_endian(c(65, bits, size, count, 1001, 9999, 9999))
}

little_endian <- function(numbers, bits = 32) {
  writeBin(as.integer(numbers), raw(), size = bits / 8, endian = "little")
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
