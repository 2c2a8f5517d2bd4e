# Randomises a plan with a layout. The layout stays where it is, and the runs
# move through it in ways that keep the blocks.

# Blocking factors in the order of a run sheet: the outer ones first and, among
# those that cross, the ones with `hard` factors.
sheet_blocks <- function(columns, hard) {
  outer_first(columns[order(!names(columns) %in% names(hard))])
}

# For each place of the layout, the run that takes it. `shuffle(n)` gives the
# numbers up to n in random order. A block with a kept run stays, and a run
# moves only among places of one of the `classes`.
shuffled_places <- function(columns, kept, shuffle, classes = NULL) {
  groups <- lapply(columns, as.integer)
  is_within <- nesting_of(columns)
  runs <- seq_along(groups[[1]])
  is_kept <- runs <= kept
  classes <- classes %||% rep(1L, length(runs))
  for (i in seq_along(groups)) {
    inner <- groups[is_within[, i]]
    others <- groups[!is_within[, i] & seq_along(groups) != i]
    places <- block_places(groups[[i]], others, inner, classes)
    shapes <- vapply(places, function(own) {
      parts <- c(
        lapply(others, `[`, own), lapply(lapply(inner, `[`, own), group_numbers)
      )
      paste(c(length(own), unlist(parts), own[is_kept[own]]), collapse = " ")
    }, "")
    if (length(places) > 1 && !any(is_kept) && !anyDuplicated(shapes)) {
      inform_aberration(c(
        "No two blocks of {.val {names(columns)[[i]]}} have one shape, so \\
         each keeps its runs.",
        i = "Another {.arg seed} of {.fn find_design} allocates them anew."
      ))
    }
    rules <- vapply(places, function(own) toString(classes[own]), "")
    by_shape <- function(...) {
      unlist(places[order(shapes, rules, ..., method = "radix")])
    }
    runs[by_shape()] <- runs[by_shape(shuffle(length(places)))]
  }
  cells <- row_ids(c(groups, list(pmin(seq_along(runs), kept + 1), classes)))
  runs[order(cells)] <- runs[order(cells, shuffle(length(runs)))]
  runs
}

# The places of each block, in an order that is the same in blocks of one shape.
block_places <- function(blocks, others, inner, classes) {
  sizes <- lapply(inner, function(groups) tabulate(groups)[groups])
  keys <- c(others, c(rbind(sizes, inner)), list(classes, seq_along(blocks)))
  sorted <- do.call(order, unname(keys))
  unname(split(sorted, blocks[sorted]))
}

# The run for each place where every block keeps its runs, by their `draws`.
drawn_places <- function(block, draws, classes) {
  rows <- order(block, draws)
  if (!is.null(classes)) {
    rows[order(classes[order(block)])] <- rows[order(classes[rows])]
  }
  rows
}

# Which runs of a coded experiment `exclude` treats alike; or NULL if all.
run_classes <- function(experiment) {
  region <- experiment$description$region
  names <- unlist(lapply(region, local_columns))
  columns <- experiment$columns[intersect(names, names(experiment$columns))]
  unit_classes(region, lapply(columns, `[`, coded_rows(experiment)))
}

# As work_order(). The runs move in ways that keep the `strata`, through places
# that the `blocks` name.
layout_order <- function(blocks, strata, hard, kept, seed, classes) {
  strata <- sheet_blocks(strata, hard)
  step <- 0
  shuffle <- function(count) {
    step <<- step + 1
    random_order(
      count, if (!is.null(seed)) (seed + step * 1000003) %% 2147483647
    )
  }
  places <- do.call(order, unname(strata))
  rows <- shuffled_places(strata, kept, shuffle, classes)
  blocks <- sheet_blocks(blocks, hard)
  list(rows = rows[places], blocks = lapply(blocks, `[`, places))
}
