# The roles in a run sheet that has no description, by its own convention: the
# layout stands between Run and Std, and the factors that follow are in standard
# order by Std. Responses come last.

std_numbers <- function(source) {
  values <- source$values[[match("Std", names(source$columns))]]
  if (length(values$counts) > 0) response_numbers(values)$numbers
}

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
  std <- std_numbers(source)
  run <- source$values[[match("Run", names(source$columns))]]
  run <- if (length(run$counts) > 0) response_numbers(run)$numbers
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
  for (j in between) {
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

# The `factors` among the `later` columns and the `blocks`, or NULL. A column of
# dates can pass for blocks, but the standard order holds without it.
sheet_factors <- function(source, later, blocks, sheet) {
  is_stretch <- !vapply(sheet_codes(source, blocks, sheet), is.unsorted, NA)
  # Kept runs are in an order of their own. They come first, with Run = Std.
  is_new <- cumsum(!(sheet$run == sheet$std) %in% TRUE) > 0
  is_planned <- !has_lone_setting(source, later, sheet)
  parts <- lapply(
    unique(list(is_new | TRUE, is_new, is_planned, is_new & is_planned)),
    function(is_used) lapply(sheet, `[`, is_used)
  )
  for (part in parts[lengths(lapply(parts, `[[`, "rows")) > 1]) {
    for (own in unique(list(blocks[is_stretch], blocks))) {
      found <- sorted_factors(source, later, own, part, sheet)
      if (isTRUE(found$support >= if (identical(own, blocks)) 0 else 6)) {
        return(c(found, list(blocks = own)))
      }
    }
  }
}

# A setting that was missed, and noted, is the only one that occurs once.
has_lone_setting <- function(source, columns, sheet) {
  columns <- columns[lengths(source$values[columns]) > 0]
  is_lone <- lapply(sheet_codes(source, columns, sheet), function(codes) {
    counts <- tabulate(codes)
    counts[codes] == 1 & sum(counts == 1) == 1
  })
  Reduce(`|`, is_lone, logical(length(sheet$rows)))
}

# The first of the `later` columns that are in standard order in this `part` of
# the sheet, and those after them that are factors all the same.
sorted_factors <- function(source, later, blocks, part, sheet) {
  usable <- Filter(function(j) {
    index <- source$values[[j]]$index[sheet$rows]
    length(index) > 0 && !anyNA(index) &&
      max(sheet_codes(source, j, sheet)[[1]]) %in% 2:cpp_limits()$levels
  }, later)
  codes <- sheet_codes(source, usable, part)
  cells <- row_ids(sheet_codes(source, blocks, part))
  cells <- rep_len(cells, length(part$rows))
  best <- list(count = 0, support = -Inf)
  for (count in seq_along(usable)) {
    # Measurements that all differ would pass for sorted.
    levels <- vapply(codes[seq_len(count)], max, 1L)
    has_room <- count_parameters(levels) <= max(sheet$std)
    is_measured <- !has_room && is_result(source$values[[usable[[count]]]])
    if (is_measured || isTRUE(best$steps >= 6)) break
    # A column that is constant but for one run is sorted in any order.
    counts <- tabulate(codes[[count]])
    if (count > 1 && max(counts) == sum(counts) - 1) next
    found <- standard_order(codes[count:1], cells)
    if (isTRUE(found$support > best$support + 2)) best <- c(found, count = count)
  }
  if (best$count == 0) {
    return(NULL)
  }
  factors <- usable[seq_len(best$count)]
  rest <- later[-seq_len(match(factors[[best$count]], later))]
  for (j in rest[cumprod(rest %in% usable) == 1]) {
    is_factor <- is_further_factor(source, j, factors, blocks, sheet, best) ||
      (best$support < 3 && precedes_response(source, j, rest))
    if (!is_factor) break
    factors <- c(factors, j)
  }
  list(factors = factors, support = best$support)
}

# A cell or two of text change nothing.
is_result <- function(values) {
  looks_measured(values) ||
    looks_measured(distinct_values(response_numbers(values)$numbers %||% NA))
}

is_named_result <- function(source, j) {
  has_name(source$words[[j]], response_names) ||
    setequal(source$values[[j]]$text, c("TRUE", "FALSE"))
}

# It has a few settings, and one of the `later` columns could be a response.
precedes_response <- function(source, j, later) {
  counts <- source$values[[j]]$counts
  later <- later[-seq_len(match(j, later))]
  length(counts) <= 5 && !is_named_result(source, j) &&
    length(added_responses(source, later)) > 0
}

# NULL unless the columns, from the slowest on, are sorted within the `cells` by
# some order of their levels. The `support` counts the neighbouring runs that
# could have refuted this, and `steps` those of them that differ. A column that
# is fixed in each cell says nothing.
standard_order <- function(columns, cells) {
  support <- steps <- 0
  is_fixed <- vapply(columns, determines, NA, finer = cells)
  for (column in columns[!is_fixed]) {
    rows <- order(cells)
    is_pair <- diff(cells[rows]) == 0
    if (!any(is_pair)) break
    pairs <- cbind(column[rows[-length(rows)]], column[rows[-1]])[is_pair, ,
      drop = FALSE
    ]
    is_step <- pairs[, 1] != pairs[, 2]
    if (has_cycle(pairs[is_step, , drop = FALSE])) {
      return(NULL)
    }
    free <- max(column) - 1
    support <- support + max(0, nrow(pairs) - free)
    steps <- steps + max(0, sum(is_step) - free)
    cells <- row_ids(list(cells, column))
  }
  list(support = support, steps = steps)
}

# Each row says that its first level comes before its second.
has_cycle <- function(steps) {
  repeat {
    is_first <- !steps[, 1] %in% steps[, 2]
    if (!any(is_first)) {
      return(nrow(steps) > 0)
    }
    steps <- steps[!is_first, , drop = FALSE]
  }
}

# The `order` cannot show a factor that is fixed in each block, nor those that
# follow the sorted ones in a regular fraction or a published array. In rows and
# columns it shows nothing, and a factor is known by being even or like others.
is_further_factor <- function(source, j, factors, blocks, sheet, order) {
  values_of <- function(columns) {
    lapply(source$columns[columns], function(column) {
      distinct_values(column[sheet$rows])
    })
  }
  own <- values_of(j)[[1]]
  others <- values_of(factors)
  groups <- values_of(blocks)
  if (source$certain[[j]]) {
    return(TRUE)
  }
  if (is_result(own) || is_named_result(source, j)) {
    return(FALSE)
  }
  is_fixed <- vapply(groups, function(block) {
    length(own$counts) < length(block$counts) &&
      determines(block$index, own$index)
  }, NA)
  is_alike <- shares_settings(own, others) || shares_counts(own, others)
  is_whole_design <- max(sheet$std) == length(sheet$rows)
  any(
    is_fixed,
    order$support < 3 && (
      if (length(groups) > 1) is_crossed(own, groups) else spread(own$counts) < 2
    ),
    order$support < 3 & length(own$counts) > 2 & spread(own$counts) < 2,
    order$count == 1 & length(blocks) == 0 & shares_settings(own, others),
    all(names(source$columns)[blocks] == "Block") &
      names_each_run(sheet_codes(source, c(blocks, factors), sheet)) &
      c(is_crossed(own, others), is_alike & !is_whole_design)
  )
}
