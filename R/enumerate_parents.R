# The `designs` of extend_designs(): their `runs`, the `labels` of their
# factors, and the `parts` that are extended one by one.
parent_catalogue <- function(designs) {
  if (is_paths(designs)) {
    check_paths(designs)
    parts <- unname(designs)
    shown <- first_design(parts)$designs
  } else {
    shown <- if (!is_design_set(designs) || length(designs) > 0) {
      without_copies(list_designs(designs))
    }
    parts <- list(shown)
  }
  if (length(shown) == 0) {
    return(list(parts = list()))
  }
  first <- suppressMessages(as_coded_design(shown[[1]]))
  list(parts = parts, runs = nrow(first), labels = shared_labels(shown, first))
}

check_distinct_files <- function(paths, sums) {
  # Files without arrays, a header at most, may be alike.
  copies <- paths[duplicated(sums) & file.size(paths) > 32]
  if (length(copies) > 0) {
    abort_argument(
      "{.file {copies}} repeat{?s/} an earlier file, and so would the result."
    )
  }
}

# Parents are coded here, so that each says only once what it leaves out.
without_copies <- function(designs) {
  names <- listed_names(designs)
  others <- cpp_which_not_raw(designs)
  designs[others] <- Map(function(design, name) {
    with_context(paste("Design", name), as_coded_design(design))
  }, designs[others], names[others])
  is_copy <- duplicated(isomorphism_classes(designs))
  if (any(is_copy)) {
    inform_aberration(
      "Left out as isomorphic to earlier designs: {some_of(names[is_copy])}."
    )
    names(designs) <- names
  }
  designs[!is_copy]
}

# Names and labels stay if all parents have the same. A raw matrix has codes.
shared_labels <- function(designs, first) {
  labels <- lapply(first, levels)
  plain <- default_labels(lengths(labels))
  if (is.raw(designs[[1]])) {
    return(plain)
  }
  differs <- function(design) !identical(lapply(design, levels), labels)
  if (is.null(Find(differs, designs))) labels else plain
}

# Calls `visit()` with lists of the user's parents, checked and packed.
each_parent_chunk <- function(part, visit, job) {
  levels <- job$levels[seq_len(job$given)]
  strength <- min(job$strength, job$given)
  each_chunk(part, function(designs, first) {
    names <- listed_names(designs, as.integer(first) - 1L)
    designs <- pack_catalogue(designs, names)
    unfit <- cpp_first_unfit(designs, job$runs, levels, strength)
    if (unfit > 0) {
      abort_unfit(pack_entry(designs, names, unfit), names[[unfit]], job)
    }
    visit(designs)
    NULL
  })
}

abort_unfit <- function(design, name, job) {
  levels <- job$levels[seq_len(job$given)]
  if (design$runs != job$runs || !identical(unname(design$levels), levels)) {
    abort_design(c(
      "Design {name} has {count_of(design$runs, 'run')} and the levels \\
       {some_of(design$levels, 20)}.",
      i = "All must be like the first, with {count_of(job$runs, 'run')} and \\
           {some_of(levels, 20)}."
    ))
  }
  own <- design_strength(matrix(design$cells, design$runs))
  if (any(lacks_levels(packed_codes(design), design$levels))) own <- 0
  abort_design(c(
    "Design {name} has strength {own}, so no extension of it has strength \\
     {job$strength}.",
    i = if (own > 0) "Leave it out, or ask for {.code strength = {own}}."
  ))
}

# `arrays` is a plain list or a file.
each_chunk <- function(arrays, visit) {
  if (is.character(arrays)) {
    read_designs_chunked(arrays, function(designs, first) {
      visit(unclass(designs), first)
    }, 4096)
  } else if (length(arrays) > 0) {
    visit(arrays, 1)
  }
}
