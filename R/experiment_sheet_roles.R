# The roles in a run sheet that has no description, by its own convention: the
# layout stands between Run and Std, and the factors that follow are in standard
# order by Std. Responses come last.

# The source with the description that is `known` thus. The sheet of a design
# that is no plan may show only its blocks.
with_sheet_roles <- function(source) {
  names <- names(source$columns)
  ends <- match(c("Run", "Std"), names)
  sheet <- if (!anyNA(ends) && !any(source$certain[ends])) sheet_rows(source)
  if (is.null(sheet)) {
    return(source)
  }
  # The columns may have been reversed.
  columns <- if (diff(ends) > 0) seq_along(names) else rev(seq_along(names))
  ends <- match(ends, columns)
  is_full <- vapply(source$values[columns], function(values) {
    !is.null(values) && !anyNA(values$index[sheet$rows])
  }, NA)
  places <- seq_along(columns)
  between <- columns[is_full & places > ends[[1]] & places < ends[[2]]]
  blocks <- sheet_layout(source, between, sheet)
  is_own <- !source$certain &
    (is_bookkeeping_name(names) | has_name(source$words, note_names))
  later <- setdiff(columns[places > ends[[2]]], which(is_own))
  if (length(blocks) == 0 && identical(names[later[1]], "Block")) {
    blocks <- later[[1]]
    later <- later[-1]
  }
  found <- sheet_factors(source, later, blocks, sheet)
  if (is.null(found)) {
    blocks <- intersect(blocks, between)[length(later) > 0]
    source$roles[blocks] <- "block"
    source$basis[blocks] <- "mark"
    return(source)
  }
  # Among the factors, one with a few gaps is no column of notes.
  among <- later[seq_len(max(match(found$factors, later)))]
  among <- among[vapply(source$values[among], function(values) {
    length(values$counts) > 0 && mean(is.na(values$index)) < 0.25
  }, NA)]
  constant <- setdiff(among[count_values(source, among) == 1], found$factors)
  source$roles[constant] <- "constant"
  if (found$support < 3) {
    source$notes <- c(
      source$notes, "The order by Std does not show where the factors end."
    )
  }
  with_described_roles(source, new_description(
    unlabelled(names[setdiff(among, constant)]), "sheet",
    layout = new_layout(unlabelled(names[found$blocks]))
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

# Each block is one stretch of the work, but for a run or two out of turn.
sheet_layout <- function(source, between, sheet) {
  blocks <- integer()
  for (j in between[!vapply(source$values[between], is_result, NA)]) {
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
