# Each file is cut down to the designs that can matter, where it is read.
field_of_files <- function(paths, request) {
  check_paths(paths)
  if (length(paths) == 1 && request$top == 0) {
    return(
      streamed_field(paths, request, verdict_designs) %||%
        new_field(list_designs(paths))
    )
  }
  # All designs must have the levels of the first.
  request$levels <- first_design(paths)$levels %||%
    abort_argument("There are no designs.")
  check_max_order(request$max_order, length(request$levels))
  fields <- if (length(paths) > 1 && has_future_plan()) {
    on_future_plan(paths, "field_of_file", list(request))
  } else {
    lapply(paths, field_of_file, request)
  }
  if (length(paths) > 1) {
    labels <- if (anyDuplicated(basename(paths))) paths else basename(paths)
    offsets <- cumsum(c(0L, vapply(fields, `[[`, 1L, "count")))
    for (i in seq_along(fields)) {
      fields[[i]]$names <- sprintf("%s:%s", labels[[i]], fields[[i]]$names)
      fields[[i]]$index <- fields[[i]]$index + offsets[[i]]
    }
  }
  join_fields(fields)
}

field_of_file <- function(path, request) {
  field <- streamed_field(path, request, function(ranking) {
    ranking$index[ranking$over_budget > 0 | !duplicated(ranking$rank)]
  })
  if (is.null(field)) {
    return(field_by_chunks(path, request))
  }
  field[names(field) != "ranking"]
}

field_by_chunks <- function(path, request) {
  field <- new_field(list())
  chunk_size <- if (request$top > 0) {
    max(10000, request$top)
  } else {
    .Machine$integer.max
  }
  read_designs_chunked(path, function(designs, first) {
    chunk <- new_field(unclass(designs), as.integer(first) - 1L)
    chunk <- shorten_field(chunk, request)
    field <<- if (first == 1) {
      chunk
    } else {
      shorten_field(join_fields(list(field, chunk)), request)
    }
    NULL
  }, chunk_size)
  field
}

join_fields <- function(fields) {
  join <- function(part) do.call(c, lapply(unname(fields), `[[`, part))
  sizes <- lengths(lapply(fields, `[[`, "designs"))
  members <- lengths(lapply(fields, `[[`, "stand_in"))
  list(
    designs = join("designs"),
    stand_in = join("stand_in") + rep(cumsum(sizes) - sizes, members),
    index = join("index"), names = join("names"), count = sum(join("count")),
    runs = unique(join("runs")), has_numbers = any(join("has_numbers"))
  )
}

# With `top`, keeps the best members. Without, keeps all, but one design per
# rank; ties that the budget left open keep theirs, to be reported at the end.
shorten_field <- function(field, request) {
  ranking <- rank_field(field, request)
  ranks <- ranking$member_rank
  kept <- which(!is.na(ranks))
  if (request$top > 0 || ranking$over_budget > 0) ranks <- seq_along(ranks)
  first_of_rank <- kept[!duplicated(ranks[kept])]
  list(
    designs = field$designs[field$stand_in[first_of_rank]],
    stand_in = match(ranks[kept], ranks[first_of_rank]),
    index = field$index[kept], names = field$names[kept], count = field$count,
    runs = ranking$runs, has_numbers = field$has_numbers
  )
}
