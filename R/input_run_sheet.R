# A run sheet has Run, Std, perhaps Block, the factors, and then any responses.
# Sorted by Std, the factors of a plan are in standard order, which no response
# continues. That shows where they end, however uneven or tied the columns are.
mark_sheet_responses <- function(source, keys) {
  std <- match("std", keys)
  if (!isTRUE(std == match("run", keys) + 1)) {
    return(source)
  }
  places <- as_numbers(as.character(source$columns[[std]]))
  later <- which(source$roles == "factor" & seq_along(keys) > std)
  columns <- source$columns[c(later, which(source$roles == "block"))]
  is_plain <- function(column) is.atomic(column) && is.null(dim(column))
  if (is.null(places) || !all(vapply(columns, is_plain, NA))) {
    return(source)
  }
  columns <- lapply(columns, function(own) as.character(own)[order(places)])
  blocks <- columns[-seq_along(later)]
  columns <- columns[seq_along(later)]
  sorted <- count_sorted_factors(columns, blocks)
  count <- count_sheet_factors(columns, sorted)
  source$certain[later[seq_len(sorted)]] <- TRUE
  source$roles[later[seq_along(later) > count]] <- "response"
  source
}

# How many of the first columns are in standard order, or 0. One alone would
# prove nothing.
count_sorted_factors <- function(columns, blocks) {
  levels <- lengths(lapply(columns, unique))
  for (count in seq_along(columns)[-1]) {
    # Measurements that all differ would pass for sorted.
    has_room <- count_parameters(levels[seq_len(count)]) <= length(columns[[1]])
    if (!has_room && is_measured_text(columns[[count]])) break
    if (is_nested_order(c(blocks, columns[count:1]))) {
      return(count)
    }
  }
  0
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

# Dropping a factor is the worse mistake, so a column stays if it is as even as
# a factor, or has the settings of one.
count_sheet_factors <- function(columns, sorted) {
  is_like_factor <- function(j) {
    counts <- table(columns[[j]], useNA = "ifany")
    (min(counts) > 1 && max(counts) - min(counts) <= 1) ||
      any(vapply(columns[seq_len(sorted)], setequal, NA, columns[[j]]))
  }
  count <- length(columns)
  while (count > max(sorted, 1) && (is_measured_text(columns[[count]]) ||
    (sorted > 0 && !is_like_factor(count)))) {
    count <- count - 1
  }
  count
}
