# Where the factors of a run sheet end, as their standard order by Std shows.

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
  is_lone <- lapply(sheet_codes(source, columns, sheet), function(codes) {
    counts <- tabulate(codes)
    counts[codes] == 1 & sum(counts == 1) == 1
  })
  Reduce(`|`, is_lone, logical(length(sheet$rows)))
}

# The `factors` among the `later` columns, and the `support` for that in this
# `part` of the sheet; or NULL.
sorted_factors <- function(source, later, blocks, part, sheet) {
  usable <- usable_columns(source, later, sheet)
  best <- best_order(source, usable, blocks, part)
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

# As standard_order(), for the `count` of first columns that it supports best.
# Once many steps agree, a further column could hold only by chance.
best_order <- function(source, columns, blocks, sheet) {
  codes <- sheet_codes(source, columns, sheet)
  cells <- block_cells(source, blocks, sheet)
  best <- list(count = 0, support = -Inf, steps = 0)
  for (count in seq_along(columns)) {
    # Measurements that all differ would pass for sorted.
    levels <- vapply(codes[seq_len(count)], max, 1L)
    has_room <- count_parameters(levels) <= max(sheet$std)
    if (!has_room && is_result(source$values[[columns[[count]]]])) break
    # So would a column that is constant but for one run.
    counts <- tabulate(codes[[count]])
    if (count > 1 && max(counts) == sum(counts) - 1) next
    found <- standard_order(codes[count:1], cells)
    if (isTRUE(found$support > best$support + 2)) {
      best <- c(found, count = count)
    }
    if (best$steps >= 6) break
  }
  best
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
  own <- sheet_values(source, j, sheet)[[1]]
  others <- sheet_values(source, factors, sheet)
  groups <- sheet_values(source, blocks, sheet)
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
  is_even <- spread(own$counts) < 2
  is_crossing <- length(groups) > 1
  any(
    is_fixed,
    order$support < 3 & c(
      is_even & (!is_crossing | length(own$counts) > 2),
      is_crossing && is_crossed(own, groups)
    ),
    order$count == 1 & length(blocks) == 0 & shares_settings(own, others),
    all(names(source$columns)[blocks] == "Block") &
      names_each_run(sheet_codes(source, c(blocks, factors), sheet)) &
      c(is_crossed(own, others), is_alike & !is_whole_design)
  )
}
