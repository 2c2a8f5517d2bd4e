# Where the kept runs lie in a layout.

# A number of `blocks` stays as it is, unless equal blocks cannot hold the kept
# ones. Those then keep their sizes, and the new runs share the other blocks.
blocks_beside <- function(kept, blocks, runs) {
  counts <- if (!is.null(kept$block)) table(kept$block)
  if (blocks == 1 && length(counts) > 1) {
    inform_aberration(c(
      "The blocks of {.arg keep} are left out.",
      i = "To keep them, give the total number in {.arg blocks}."
    ))
  }
  if (length(counts) == 0 || is.null(runs) ||
    (runs %% blocks == 0 && max(counts) <= runs / blocks)) {
    return(blocks)
  }
  new_blocks <- blocks - length(counts)
  new_runs <- runs - sum(counts)
  if (min(new_blocks, new_runs) < 1 || new_runs %% new_blocks != 0) {
    return(blocks)
  }
  added <- rep(seq_len(new_blocks), each = new_runs / new_blocks)
  codes <- c(as.integer(kept$block), length(counts) + added)
  new_frame(list(Block = new_factor(codes, block_labels(kept, blocks))))
}

# The layout's `columns`, with the places of the kept runs first. Those go by
# their own columns of the same names, and else take the first places.
with_kept_first <- function(columns, kept, is_numbered) {
  count <- nrow(kept$cells)
  own <- kept$columns[intersect(names(columns), names(kept$columns))]
  if (length(own) == 0 && length(columns) == 1 && !is.null(kept$block)) {
    own <- stats::setNames(list(kept$block), names(columns))
    is_numbered <- is_numbered ||
      !any(levels(kept$block) %in% levels(columns[[1]]))
  }
  if (length(own) == 0) {
    inform_unblocked_keep()
    return(columns)
  }
  own <- lapply(own, function(column) droplevels(block_factor(column)))
  for (name in names(own)[is_numbered]) {
    if (all(levels(own[[name]]) %in% levels(columns[[name]]))) next
    levels(columns[[name]]) <- block_labels(
      list(block = own[[name]]), nlevels(columns[[name]])
    )
  }
  cells <- row_ids(Map(function(left, right) {
    c(as.character(left), as.character(right))
  }, own, columns[names(own)]))
  nth <- function(ids) paste(ids, stats::ave(ids, ids, FUN = seq_along))
  places <- match(nth(cells[seq_len(count)]), nth(cells[-seq_len(count)]))
  if (anyNA(places)) {
    abort_argument(c(
      "{.arg blocks} has no place left for run {match(NA, places)} of \\
       {.arg keep}, in {describe_place(own, match(NA, places))}.",
      i = "Give {.arg blocks} as a data frame with a row for each run, kept \\
           ones included."
    ))
  }
  lapply(columns, `[`, union(places, seq_along(columns[[1]])))
}

describe_place <- function(columns, run) {
  labels <- vapply(columns, function(column) as.character(column[[run]]), "")
  toString(paste(names(columns), labels))
}
