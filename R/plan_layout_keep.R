# Where the kept runs lie in a layout.

# `blocks` stays as it is, unless it is one count whose equal blocks cannot hold
# the kept ones. Those that are full then keep their sizes, and the new runs
# share the others. Those that have room are filled up as evenly as can be.
blocks_beside <- function(kept, blocks, runs) {
  if (is.data.frame(blocks) || length(blocks) != 1) {
    return(blocks)
  }
  count <- c(check_block_counts(blocks), Block = 1L)[1]
  own <- kept$columns[[names(count)]]
  if (is.list(blocks) && !is.null(own)) kept$block <- kept_block_factor(own)
  sizes <- if (!is.null(kept$block)) table(kept$block)
  if (count == 1 && length(sizes) > 1) {
    inform_aberration(c(
      "The blocks of {.arg keep} are left out.",
      i = "To keep them, give the total number in {.arg blocks}."
    ))
  }
  if (!needs_unequal_blocks(sizes, count, runs)) {
    return(blocks)
  }
  if (max(sizes) < runs %/% count) {
    return(as.list(count))
  }
  new_blocks <- count - length(sizes)
  added <- rep(seq_len(new_blocks), each = (runs - sum(sizes)) / new_blocks)
  codes <- c(as.integer(kept$block), length(sizes) + added)
  column <- new_factor(codes, block_labels(kept, count))
  new_frame(stats::setNames(list(column), names(count)))
}

# Whether kept blocks of these `sizes` fit only beside new ones of another size.
needs_unequal_blocks <- function(sizes, count, runs) {
  if (length(sizes) == 0 || is.null(runs) ||
    (runs %% count == 0 && max(sizes) <= runs / count)) {
    return(FALSE)
  }
  new_blocks <- count - length(sizes)
  new_runs <- runs - sum(sizes)
  min(new_blocks, new_runs) > 0 && new_runs %% new_blocks == 0
}

kept_block_factor <- function(column) droplevels(block_factor(column))

# The `layout`'s `columns`, with the places of the kept runs first. Those go by
# their own columns of the same names, and else take the first places.
with_kept_first <- function(columns, kept, layout) {
  is_numbered <- is.null(layout$frame)
  blocks <- setdiff(names(columns), layout$placed)
  own <- kept$columns[intersect(blocks, names(kept$columns))]
  units <- kept_units(kept, layout)
  if (length(c(own, units)) == 0 && length(blocks) == 1 &&
    !is.null(kept$block)) {
    own <- stats::setNames(list(kept$block), blocks)
    is_numbered <- is_numbered ||
      !any(levels(kept$block) %in% levels(columns[[blocks]]))
  }
  if (length(c(own, units)) == 0) {
    is_kept <- seq_along(columns[[1]]) <= nrow(kept$cells)
    is_own_block <- !is_numbered && any(vapply(columns, function(column) {
      all((column == column[[1]]) == is_kept)
    }, NA))
    if (length(layout$placed) == 0 && !is_own_block) {
      inform_unblocked_keep(sum(is_kept))
    }
    return(columns)
  }
  own <- lapply(filled_columns(own, layout), kept_block_factor)
  for (name in names(own)[is_numbered]) {
    if (all(levels(own[[name]]) %in% levels(columns[[name]]))) next
    levels(columns[[name]]) <- block_labels(
      list(block = own[[name]]), nlevels(columns[[name]])
    )
  }
  own <- c(own, units)
  places <- matching_rows(own, columns[names(own)])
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

# The columns that tell which unit a kept run had: names, or else covariates.
kept_units <- function(kept, layout) {
  shared <- intersect(layout$placed, names(kept$columns))
  if (length(shared) == 0 && length(layout$placed) > 0) {
    inform_aberration(c(
      "{.arg keep} does not say which units its runs had, so they take the \\
       first ones.",
      i = "To tell them, add a column {.val {layout$placed[[1]]}}."
    ))
  }
  names <- setdiff(shared, layout$covariates)
  kept$columns[if (length(names) > 0) names else shared]
}

# For each row of the columns `own`, one of `all` that is like it, or NA. Equal
# rows are taken in turn.
matching_rows <- function(own, all, count = length(own[[1]])) {
  if (length(own) == 0) {
    return(seq_len(count))
  }
  cells <- row_ids(Map(function(left, right) {
    c(cell_text(left), cell_text(right))
  }, own, all))
  nth <- function(ids) paste(ids, stats::ave(ids, ids, FUN = seq_along))
  match(nth(cells[seq_len(count)]), nth(cells[-seq_len(count)]))
}

describe_place <- function(columns, run) {
  labels <- vapply(columns, function(column) as.character(column[[run]]), "")
  toString(paste(names(columns), labels))
}
