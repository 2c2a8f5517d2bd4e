# A run sheet whose columns have been moved. Its two orders still show much:
# blocks are stretches by both Run and Std, and factors are sorted by Std alone.

# The `blocks` and the `sorted` factors, wherever they stand, and the other
# columns that could be either as `open`. The search goes on from the blocks and
# factors that are `placed`.
ordered_columns <- function(source, columns, sheet, placed = NULL) {
  known <- placed$blocks
  sorted <- if (isTRUE(placed$support >= 3)) placed$factors
  open <- Filter(function(j) !is_result(source$values[[j]]), setdiff(
    usable_columns(source, columns, sheet), known
  ))
  codes <- sheet_codes(source, open, sheet)
  by_run <- vapply(codes, is_in_stretches, NA, sheet)
  by_std <- !vapply(codes, is.unsorted, NA)
  cells <- block_cells(source, known, sheet)
  is_new <- !vapply(codes, determines, NA, finer = cells)
  blocks <- c(known, open[by_run & by_std & is_new])
  if (length(blocks) == 0) {
    blocks <- crossed_blocks(source, open[by_run], open[by_std], sheet)
  }
  is_random <- !by_run & !vapply(codes, is_taken_in_turns, NA, sheet)
  repeat {
    cells <- block_cells(source, c(blocks, sorted), sheet)
    left <- setdiff(open[is_random], c(blocks, sorted))
    found <- slowest_column(source, left, cells, sheet)
    if (is.null(found)) break
    sorted <- c(sorted, found)
  }
  open <- setdiff(open, c(blocks, sorted))
  list(blocks = blocks, sorted = sorted, open = open)
}

# Its groups are stretches of the work, as a random order would not make them.
is_in_stretches <- function(codes, sheet) {
  counts <- tabulate(codes)
  orders <- lfactorial(length(codes)) - sum(lfactorial(counts)) -
    lfactorial(length(counts))
  extra <- sum(diff(codes[order(sheet$run)]) != 0) + 1 - length(counts)
  extra <= 4 && orders > log(1000) + extra * log(length(codes)) / 2
}

# Its values follow one another through the work, as shifts do.
is_taken_in_turns <- function(codes, sheet) {
  codes <- codes[order(sheet$run)]
  same <- utils::tail(codes, -max(codes)) == utils::head(codes, -max(codes))
  length(same) >= 12 && mean(same) > 0.75
}

# The sheet goes through the rows in turn, and the plan through the columns.
crossed_blocks <- function(source, rows, columns, sheet) {
  for (row in rows) {
    for (column in columns) {
      codes <- sheet_codes(source, c(row, column), sheet)
      if (names_each_run(codes) && do.call(has_all_combinations, codes)) {
        return(c(row, column))
      }
    }
  }
  integer()
}

# The column that is best shown to be sorted within the `cells`, or NULL.
slowest_column <- function(source, columns, cells, sheet) {
  support <- vapply(sheet_codes(source, columns, sheet), function(codes) {
    found <- standard_order(list(codes), cells)
    is_shown <- isTRUE(found$steps >= 8) ||
      (isTRUE(found$support >= 8) && spread(tabulate(codes)) <= 2)
    if (is_shown) found$support else 0
  }, 1)
  if (any(support > 0)) columns[[which.max(support)]]
}

# Settles what the orders show, and leaves the other columns to the guess.
with_moved_roles <- function(source, columns, found, sheet) {
  source$roles[added_responses(source, setdiff(columns, unlist(found)))] <-
    "response"
  roles <- vapply(found$open, open_column_role, "", source, found, sheet)
  settled <- c(found$blocks, found$sorted, found$open[roles != ""])
  source$roles[settled] <- c(
    rep(c("block", "factor"), lengths(found[c("blocks", "sorted")])),
    roles[roles != ""]
  )
  source$basis[settled] <- "mark"
  source$certain[settled] <- source$roles[settled] == "factor"
  source
}

# "" where the orders do not tell. No factor follows the order of the work, and
# none is out of order among runs that are alike in all else.
open_column_role <- function(j, source, found, sheet) {
  own <- sheet_values(source, j, sheet)[[1]]
  is_sorted <- function(k, others) {
    cells <- block_cells(source, c(found$blocks, found$sorted, others), sheet)
    !is.null(standard_order(sheet_codes(source, k, sheet), cells))
  }
  rest <- Filter(function(k) is_sorted(k, NULL), setdiff(found$open, j))
  is_odd <- spread(own$counts) > 2 && !is_sorted(j, NULL)
  is_missed <- sum(own$counts == 1) == 1 && sort(own$counts)[[2]] > 3
  is_refuted <- length(found$sorted) > 0 && !is_missed &&
    (!is_sorted(j, rest) || is_odd)
  if (determines(block_cells(source, found$blocks, sheet), own$index)) {
    "factor"
  } else if (is_in_stretches(own$index, sheet) ||
    is_taken_in_turns(own$index, sheet)) {
    "added"
  } else if (is_refuted || is_named_result(source, j)) {
    if (holds_numbers(source$values[[j]])) "response" else "added"
  } else {
    ""
  }
}
