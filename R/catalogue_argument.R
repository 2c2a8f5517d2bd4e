# The `designs` argument, as a plain list. Files are read.
list_designs <- function(designs) {
  if (is_paths(designs)) designs <- read_designs(designs)
  if (inherits(designs, "design_list")) {
    designs <- unclass(designs)
  } else if (!is_plain_list(designs)) {
    abort_argument(c(
      "{.arg designs} must be a list of designs or paths of files, not \\
       {describe(designs)}.",
      i = "Put single designs in a list: {.code list(a = x, b = y)}."
    ))
  }
  if (length(designs) == 0) abort_argument("There are no designs.")
  designs
}

is_design_set <- function(x) inherits(x, "design_list") || is_plain_list(x)

# Unnamed designs go by their positions, which start after `offset`.
listed_names <- function(designs, offset = 0L) {
  names <- names(designs)
  positions <- as.character(seq_along(designs) + offset)
  if (is.null(names)) {
    return(positions)
  }
  as_utf8(ifelse(is.na(names) | names == "", positions, names))
}

pack_each <- function(designs, names) {
  Map(function(design, name) {
    with_context(paste("Design", name), pack_design(design))
  }, designs, names)
}

# For the core, which takes a catalogue's raw matrices as they are.
pack_catalogue <- function(designs, names) {
  others <- cpp_which_not_raw(designs)
  if (length(others) > 0) {
    designs[others] <- pack_each(designs[others], names[others])
  }
  designs
}

# One element of a packed catalogue, packed in full; an error if it is unusable.
pack_entry <- function(catalogue, names, index) {
  if (is.list(catalogue[[index]])) {
    return(catalogue[[index]])
  }
  pack_each(catalogue[index], names[index])[[1]]
}

# The first design in the files, as a plain list of `designs`, and its `levels`.
# NULL if they have none.
first_design <- function(paths) {
  callCC(function(found) {
    for (path in paths) {
      suppressMessages(read_designs_chunked(path, function(designs, first) {
        # An unusable array is an error that names its file.
        packed <- pack_each(unclass(designs), listed_names(designs))
        found(list(designs = unclass(designs), levels = packed[[1]]$levels))
      }, 1))
    }
  })
}
