# The different values of a column: their `counts`, their `text` unless the
# column is numeric, and their `numbers` if they all are numbers. `index` gives
# each run's value, or NA for a missing one. An R factor `is_typed`. NULL if the
# column has more than a value per run.
distinct_values <- function(column) {
  if (!is.atomic(column) || NCOL(column) > 1 || is.complex(column)) {
    return(NULL)
  }
  if (is.factor(column)) {
    distinct <- levels(column)
    index <- as.integer(column)
  } else {
    is_numeric <- is.numeric(column) && !is.object(column)
    column <- if (is_numeric) as.vector(column) else as.character(column)
    distinct <- unique(column)
    index <- match(column, distinct)
  }
  counts <- tabulate(index, length(distinct))
  is_text <- is.character(distinct)
  is_value <- counts > 0 &
    if (is_text) !is_blank(distinct) else is.finite(distinct)
  distinct <- distinct[is_value]
  numbers <- if (is_text) as_numbers(distinct) else distinct
  keys <- if (is.double(numbers)) signif(numbers, 15) else distinct
  is_first <- rep(TRUE, length(keys))
  if (!identical(keys, distinct)) is_first <- !duplicated(keys)
  if (!all(is_value) || !all(is_first)) {
    positions <- rep(NA_integer_, length(is_value))
    positions[is_value] <- match(keys, keys[is_first])
    index <- positions[index]
    counts <- tabulate(index, sum(is_first))
  }
  list(
    text = if (is_text) as_utf8(distinct[is_first]),
    numbers = numbers[is_first], counts = counts, index = index,
    is_typed = is.factor(column)
  )
}

value_labels <- function(values) {
  if (is.null(values$numbers)) values$text else number_labels(values$numbers)
}

# The values as a factor, with its levels in the order of as_coded_design().
code_values <- function(values) {
  labels <- value_labels(values)
  signs <- c("-", "0", "+")
  sorted <- if (!is.null(values$numbers)) {
    unique(labels[order(values$numbers)])
  } else if (all(labels %in% signs)) {
    intersect(signs, labels)
  } else {
    sort(unique(labels), method = "radix")
  }
  new_factor(match(labels, sorted)[values$index], sorted)
}

is_blank <- function(text) is.na(text) | !has_match("[^ \t\r\n]", text)

has_match <- function(pattern, text) {
  grepl(pattern, text, perl = TRUE, useBytes = TRUE)
}

value_counts <- function(column) tabulate(match(column, unique(column)))

# Every value occurs equally often, and more than once.
is_evenly_repeated <- function(counts) {
  length(counts) > 1 && counts[[1]] > 1 && all(counts == counts[[1]])
}

# For each of the columns: does it show fewer values than it has `levels`?
lacks_levels <- function(columns, levels = vapply(columns, nlevels, 1L)) {
  if (is.matrix(columns)) columns <- asplit(columns, 2)
  lengths(lapply(columns, unique.default)) < levels
}

number_pattern <- "^ *[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)? *\\z"

is_numbers <- function(text) all(has_match(number_pattern, text))

# The numbers that the text spells, or NULL if any of it is not a number.
as_numbers <- function(text) if (is_numbers(text)) as.numeric(text)

# Adding 0 turns -0 into 0.
number_labels <- function(numbers) sprintf("%.15g", numbers + 0)

# 0, 1, 2 or 1, 2, 3 may stand for any labels.
is_code <- function(values) {
  numbers <- values$numbers
  is_whole(numbers) && min(numbers) %in% 0:1 &&
    spread(numbers) == length(numbers) - 1
}

# The size of the model with the mean and all main effects.
count_parameters <- function(levels) 1L + sum(levels - 1L)

# As a double, since integers could overflow.
spread <- function(numbers) as.double(max(numbers)) - min(numbers)

is_constant <- function(values, ...) {
  length(values$counts) == 1 && !anyNA(values$index)
}

# Every column that this holds for has always been marked by write_designs(), so
# it must not grow wider.
looks_measured <- function(values) {
  count <- length(values$counts)
  count >= 4 && (count == sum(values$counts) || is_scattered(values))
}

# Many numbers that occur once, or at uneven distances.
is_scattered <- function(values) {
  if (is.null(values$numbers)) {
    return(FALSE)
  }
  count <- length(values$counts)
  runs <- sum(values$counts)
  once <- sum(values$counts == 1)
  if (2 * count > runs) {
    (runs >= 8 && 2 * once > count) || !is_regular(values$numbers)
  } else {
    count > 10 && once > 0 && !is_regular(values$numbers)
  }
}

# Text, small codes and evenly spaced settings are what factors look like.
is_regular <- function(numbers) {
  length(numbers) < 3 || is_evenly_spaced(numbers) ||
    (is_whole(numbers) && min(numbers) >= 0 &&
      max(numbers) <= 2 * length(numbers))
}

is_evenly_spaced <- function(numbers) {
  step <- spread(numbers) / (length(numbers) - 1)
  steps <- (as.double(numbers) - min(numbers)) / step
  all(abs(steps - round(steps)) <= 1e-8 * length(numbers))
}

# Of whole numbers from 1. Of equals, the first to occur wins.
most_common <- function(x) {
  counts <- tabulate(x)
  best <- which(counts == max(counts))
  if (length(best) > 1) x[[min(match(best, x))]] else best
}

# The levels of an R factor that some run has.
used_levels <- function(column) {
  levels(column)[tabulate(column, nlevels(column)) > 0]
}
