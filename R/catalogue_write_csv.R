write_csv_designs <- function(designs, emit) {
  has_ids <- length(designs) > 1 || !is.null(names(designs))
  ids <- make.unique(listed_names(designs))
  coded <- Map(function(design, id) {
    with_context(paste("Design", id), {
      design <- as_coded_design(design)
      if (fits_in_bytes(design)) design else abort_many_levels(design)
    })
  }, designs, ids)
  names <- names(coded[[1]])
  differs <- !vapply(coded, function(own) identical(names(own), names), NA)
  if (any(differs)) {
    abort_design(
      "A CSV file holds designs with the same factors, but design \\
       {.val {ids[differs][[1]]}} differs from the first."
    )
  }
  header <- escape_names(coded)
  emit(paste(csv_cells(c(if (has_ids) ".design", header)), collapse = ","))
  id_cells <- if (has_ids) csv_cells(escape_ids(ids))
  loses_order <- FALSE
  last_levels <- NULL
  for (i in seq_along(coded)) {
    own_levels <- lapply(unname(coded[[i]]), levels)
    # The designs of a catalogue mostly share their labels.
    if (!identical(own_levels, last_levels)) {
      labels <- lapply(own_levels, escape_labels)
      loses_order <- loses_order | vapply(labels, reads_in_other_order, NA)
      last_levels <- own_levels
    }
    cells <- Map(function(own, column) {
      csv_cells(own)[unclass(column)]
    }, labels, coded[[i]])
    emit(do.call(paste, c(id_cells[i], cells, sep = ",")))
  }
  warn_unused_levels(names[Reduce(`|`, lapply(coded, lacks_levels))])
  warn_lost_order(names[loses_order])
}

# The order of up to three levels changes no result.
reads_in_other_order <- function(escaped) {
  length(escaped) > 3 && is.unsorted(unclass(code_cells(escaped)))
}

# Marks the names that reading would not take for those of factors, now or once
# a user has added columns.
escape_names <- function(designs) {
  names <- names(designs[[1]])
  labels <- unlist(lapply(designs[[1]], levels), use.names = FALSE)
  is_marked <- is_fragile_name(names) | tolower(names) %in% tolower(labels) |
    length(names) == 1
  paste0(ifelse(may_be_misread(designs, is_marked), "'", ""), names)
}

warn_lost_order <- function(factors) {
  if (length(factors) > 0) {
    warn_aberration(c(
      "The file does not keep the order of the levels of {.val {factors}}, \\
       which matters for single terms.",
      i = "Give it in {.arg levels} when you read the file, or write \\
           {.code format = \"oa\"}."
    ))
  }
}
