# A run sheet has Run, Std, perhaps Block, the factors, and then any responses.
# Sorted by Std, the factors of a plan are in standard order, which no response
# continues. That shows where they end, however uneven or tied the columns are.
mark_sheet_responses <- function(source, keys) {
  std <- match("std", keys)
  if (!isTRUE(std == match("run", keys) + 1)) {
    return(source)
  }
  numbers <- lapply(source$columns[std - 1:0], function(column) {
    as_numbers(as.character(column))
  })
  later <- which(source$roles == "factor" & seq_along(keys) > std)
  columns <- source$columns[c(later, which(source$roles == "block"))]
  is_plain <- function(column) is.atomic(column) && is.null(dim(column))
  if (any(lengths(numbers) == 0) || !all(vapply(columns, is_plain, NA))) {
    return(source)
  }
  rows <- order(numbers[[2]])
  columns <- lapply(columns, function(column) as.character(column)[rows])
  blocks <- columns[-seq_along(later)]
  columns <- columns[seq_along(later)]
  sorted <- count_sorted_factors(columns, blocks, TRUE)
  # Kept runs are in an order of their own. They come first, with Run = Std.
  is_new <- cumsum(numbers[[1]][rows] != numbers[[2]][rows]) > 0
  if (sorted == 0 && sum(is_new) >= 4) {
    sorted <- count_sorted_factors(columns, blocks, is_new)
  }
  lost <- max(0, unlist(numbers) - length(rows))
  count <- count_sheet_factors(columns, sorted, lost)
  source$certain[later[seq_len(sorted)]] <- TRUE
  source$roles[later[seq_along(later) > count]] <- "response"
  source
}

# The most of the first columns that are in standard order in the given rows, or
# 0. One alone would prove nothing.
count_sorted_factors <- function(columns, blocks, rows) {
  levels <- lengths(lapply(columns, unique))
  sorted <- 0
  for (count in seq_along(columns)[-1]) {
    # A constant, or measurements that all differ, would pass for sorted.
    has_room <- count_parameters(levels[seq_len(count)]) <= length(columns[[1]])
    if (levels[[count]] == 1 ||
      (!has_room && is_measured_text(columns[[count]]))) {
      break
    }
    nested <- lapply(c(blocks, columns[count:1]), `[`, rows)
    if (is_nested_order(nested)) sorted <- count
  }
  sorted
}

# Each value of a column forms one stretch within those of the columns before.
is_nested_order <- function(columns) {
  groups <- 1L
  for (column in columns) {
    groups <- row_ids(list(groups, column))
    if (is.unsorted(groups) || any(is_blank(unique(column)))) {
      return(FALSE)
    }
  }
  TRUE
}

is_measured_text <- function(text) {
  text <- text[!is_blank(text)]
  numbers <- as_numbers(unique(text))
  !is.null(numbers) && looks_measured(factor(text), numbers, "full")
}

# Dropping a factor is the worse mistake. So without the evidence of order only
# final measurements go. With it, a column stays if it has the settings or the
# counts of a factor, or was even before runs were `lost`: a regular fraction
# has its generated factors after the sorted ones.
count_sheet_factors <- function(columns, sorted, lost) {
  is_measured <- vapply(columns, is_measured_text, NA)
  if (sorted == 0) {
    return(max(1, which(!is_measured)))
  }
  counts <- lapply(columns, function(own) sort(value_counts(own)))
  factors <- seq_len(sorted)
  is_like_factor <- function(j) {
    own <- counts[[j]]
    is_even <- own[[1]] + lost > 1 && diff(range(own)) <= 1 + lost
    length(own) > 1 && !is_measured[[j]] && !any(is_blank(columns[[j]])) &&
      (is_even || any(vapply(counts[factors], identical, NA, own)) ||
        any(vapply(columns[factors], setequal, NA, columns[[j]])))
  }
  later <- seq_along(columns)[-factors]
  sorted + sum(cumprod(vapply(later, is_like_factor, NA)))
}
