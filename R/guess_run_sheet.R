# A sheet's blocking factors stand between Run and Std, unless there is only
# Block. In the order of work, each of their blocks is one stretch.
find_sheet_layout <- function(source, open) {
  ends <- match(c("Run", "Std"), names(source$columns))
  if (!isTRUE(diff(ends) > 1) || ends[[2]] == length(source$columns)) {
    return(NULL)
  }
  between <- seq(ends[[1]] + 1, ends[[2]] - 1)
  is_numbering <- function(values) is_index(values) && max(values$counts) == 1
  if (all(c(ends, between) %in% c(open, which(source$certain))) &&
    all(lengths(source$values[between]) > 0) &&
    all(vapply(source$values[ends], is_numbering, NA))) {
    run <- source$values[[ends[[1]]]]
    rows <- order(run$numbers[run$index])
    if (is_nested_order(lapply(indices(source, between), `[`, rows))) between
  }
}

# A run sheet has Run, Std, its blocks, the factors, and then any responses.
# Sorted by Std, the factors of a plan are in standard order, which no response
# continues. That shows where they end, however uneven or tied the columns are.
find_sheet_responses <- function(source, open) {
  ends <- match(c("run", "std"), source$words)
  std <- ends[[2]]
  if (!isTRUE(diff(ends) > 0) ||
    any(source$roles[seq_len(diff(ends) - 1) + ends[[1]]] != "block")) {
    return(NULL)
  }
  is_center <- marked_center(source)
  if (any(is_center) && !all(is_center)) {
    is_plain <- lengths(source$values) > 0
    source$values[is_plain] <- lapply(source$columns[is_plain], function(own) {
      distinct_values(own[!is_center])
    })
  }
  numbers <- lapply(source$values[ends], function(values) {
    values$numbers[values$index]
  })
  later <- which(source$roles == "factor" & seq_along(source$roles) > std)
  blocks <- which(source$roles == "block")
  if (any(lengths(c(numbers, source$values[c(later, blocks)])) == 0) ||
    anyNA(unlist(numbers))) {
    return(NULL)
  }
  rows <- order(numbers[[2]])
  values <- source$values[later]
  blocks <- indices(source, blocks)
  sorted <- count_sorted_factors(values, blocks, rows)
  # Kept runs are in an order of their own. They come first, with Run = Std.
  is_new <- cumsum(numbers[[1]][rows] != numbers[[2]][rows]) > 0
  if (sorted == 0 && sum(is_new) >= 4) {
    sorted <- count_sorted_factors(values, blocks, rows[is_new])
  }
  if (sorted == 0) {
    return(NULL)
  }
  lost <- max(
    0, numbers[[2]] - length(rows),
    unlist(numbers) - length(rows) - sum(is_center)
  )
  count <- count_sheet_factors(values, source$words[later], sorted, lost)
  list(
    columns = intersect(later[-seq_len(count)], open),
    factors = later[seq_len(count)]
  )
}

# The most of the first columns that are in standard order in the given rows, or
# 0. One alone would prove nothing.
count_sorted_factors <- function(values, blocks, rows) {
  levels <- lengths(lapply(values, `[[`, "counts"))
  columns <- lapply(values, function(own) own$index[rows])
  blocks <- lapply(blocks, `[`, rows)
  sorted <- 0
  for (count in seq_along(values)[-1]) {
    # A constant, or measurements that all differ, would pass for sorted.
    own <- values[[count]]
    has_room <- count_parameters(levels[seq_len(count)]) <= length(own$index)
    if (levels[[count]] == 1 || (!has_room && looks_measured(own))) break
    if (is_nested_order(c(blocks, columns[count:1]))) sorted <- count
  }
  sorted
}

is_measured_number <- function(values) {
  !is.null(values$numbers) && looks_measured(values)
}

# A regular fraction has its generated factors after the sorted ones. So a
# column stays if it has the settings or the counts of a factor, or was even
# before runs were `lost`, unless its name is that of a response.
count_sheet_factors <- function(values, words, sorted, lost) {
  factors <- values[seq_len(sorted)]
  is_generated <- function(j) {
    own <- values[[j]]
    counts <- own$counts
    if (length(counts) < 2 || anyNA(own$index) || is_measured_number(own)) {
      return(FALSE)
    }
    is_even <- min(counts) + lost > 1 && spread(counts) <= 1 + lost
    (is_even || shares_counts(own, factors) || shares_settings(own, factors)) &&
      (!has_name(words[[j]], response_names) || is_crossed(own, factors))
  }
  later <- seq_along(values)[-seq_len(sorted)]
  sorted + sum(cumprod(vapply(later, is_generated, NA)))
}
