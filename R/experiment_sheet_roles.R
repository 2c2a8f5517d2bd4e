# The roles in a run sheet that has no description, by its own convention: the
# layout stands between Run and Std, and the factors that follow are in standard
# order by Std. Responses come last.

# The source with the description that is `known` thus. Where the columns have
# been moved, or the design is no plan, only some get their roles.
with_sheet_roles <- function(source) {
  names <- names(source$columns)
  ends <- match(c("Run", "Std"), names)
  sheet <- if (!anyNA(ends) && !any(source$certain[ends])) sheet_rows(source)
  if (is.null(sheet)) {
    return(source)
  }
  is_own <- is_bookkeeping_name(names) | has_name(source$words, note_names)
  columns <- which(
    (source$certain | !is_own) & source$roles == "factor" &
      lengths(source$values) > 0
  )
  placed <- placed_columns(source, columns, ends, sheet)
  found <- ordered_columns(source, columns, sheet, placed)
  if (length(placed$factors) > 0 && setequal(found$blocks, placed$blocks) &&
    all(found$sorted %in% placed$factors)) {
    return(with_placed_roles(source, placed))
  }
  found <- ordered_columns(source, columns, sheet)
  if (length(found$sorted) > 0 || length(found$blocks) > 1) {
    return(with_moved_roles(source, columns, found, sheet))
  }
  source$roles[placed$between] <- "block"
  source$basis[placed$between] <- "mark"
  source
}

# As sheet_factors(), if the `columns` stand as they were written or in reverse;
# with the blocks `between` the `ends` Run and Std, and the `later` columns.
placed_columns <- function(source, columns, ends, sheet) {
  way <- sign(diff(ends))
  columns <- columns[order(way * columns)]
  later <- columns[way * columns > way * ends[[2]]]
  between <- setdiff(columns[way * columns > way * ends[[1]]], later)
  blocks <- between <- sheet_layout(source, between, sheet)
  if (length(blocks) == 0 && names(source$columns)[later[1]] %in% "Block") {
    blocks <- later[[1]]
    later <- later[-1]
  }
  c(
    sheet_factors(source, later, blocks, sheet),
    list(between = between[length(later) > 0], later = later)
  )
}

with_placed_roles <- function(source, placed) {
  names <- names(source$columns)
  # Among the factors, one with a few gaps is no column of notes.
  among <- placed$later[seq_len(max(match(placed$factors, placed$later)))]
  among <- among[vapply(source$values[among], function(values) {
    length(values$counts) > 0 && mean(is.na(values$index)) < 0.25
  }, NA)]
  constant <- setdiff(among[count_values(source, among) == 1], placed$factors)
  source$roles[constant] <- "constant"
  if (placed$support < 3) {
    source$notes <- c(
      source$notes, "The order by Std does not show where the factors end."
    )
  }
  with_described_roles(source, new_description(
    unlabelled(names[setdiff(among, constant)]), "sheet",
    layout = new_layout(unlabelled(names[placed$blocks]))
  ))
}

# The `rows` in the order of Std, without centre runs and repeats, with their
# `run` and `std`. Of very many, some will do. NULL if Std numbers no runs.
sheet_rows <- function(source) {
  std <- column_numbers(source, "Std")
  run <- column_numbers(source, "Run")
  if (is.null(run) || is.null(std)) {
    return(NULL)
  }
  rows <- order(std, run)
  rows <- rows[!is.na(std[rows]) & c(TRUE, diff(std[rows]) > 0)]
  if (!is_whole(std[rows]) || 2 * length(rows) < length(run)) {
    return(NULL)
  }
  is_center <- marked_center(source)
  if (!is.null(is_center)) rows <- rows[!is_center[rows]]
  rows <- rows[unique(round(seq(1, length(rows), length.out = 4000)))]
  if (length(rows) > 1) list(rows = rows, run = run[rows], std = std[rows])
}

# Labels such as 01 and 1 are two levels of an R factor.
sheet_codes <- function(source, columns, sheet) {
  Map(function(column, values) {
    codes <- if (is.factor(column)) as.integer(column) else values$index
    group_numbers(codes[sheet$rows])
  }, unname(source$columns[columns]), source$values[columns])
}

sheet_values <- function(source, columns, sheet) {
  lapply(unname(source$columns[columns]), function(column) {
    distinct_values(column[sheet$rows])
  })
}

# The groups of runs that share all these blocks.
block_cells <- function(source, blocks, sheet) {
  rep_len(row_ids(sheet_codes(source, blocks, sheet)), length(sheet$rows))
}

# Those that have no gap, and as many values as a factor can have.
usable_columns <- function(source, columns, sheet) {
  Filter(function(j) {
    !anyNA(source$values[[j]]$index[sheet$rows]) &&
      max(sheet_codes(source, j, sheet)[[1]]) %in% 2:cpp_limits()$levels
  }, columns)
}

# Each block is one stretch of the work, but for a run or two out of turn.
sheet_layout <- function(source, between, sheet) {
  blocks <- integer()
  for (j in between) {
    values <- source$values[[j]]
    if (anyNA(values$index[sheet$rows]) || is_result(values)) next
    cells <- row_ids(sheet_codes(source, c(blocks, j), sheet))
    extra <- sum(diff(cells[order(sheet$run)]) != 0) + 1 - max(cells)
    slack <- c(4, (length(cells) - max(cells)) / 3)
    # Most layouts are in stretches by Std too, which leaves less doubt.
    if (extra <= if (is.unsorted(cells)) min(slack) else max(slack)) {
      blocks <- c(blocks, j)
    }
  }
  blocks
}
