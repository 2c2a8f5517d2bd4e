# What the values of one column say. `values` is from distinct_values().

every_column <- function(source, open) open

# A finder for column_kind() from a test of a column's values and the column.
each_column <- function(test) {
  function(source, open) {
    Filter(function(j) test(source$values[[j]], source$columns[[j]]), open)
  }
}

is_empty <- function(values, ...) {
  length(values$counts) == 0 && length(values$index) > 0
}

# The unused levels of an R factor count.
is_unvaried <- function(values, column) {
  is_constant(values) && nlevels(column) < 2
}

is_distinct <- function(values, ...) {
  length(values$counts) == length(values$index) && length(values$counts) >= 4
}

# Replicated runs share a name.
names_runs <- function(values, ...) {
  2 * length(values$counts) > length(values$index) ||
    is_jmp_pattern(values$text)
}

is_run_label <- function(values, ...) {
  numbers <- values$numbers
  is_distinct(values) && !values$is_typed && (is.null(numbers) ||
    (is_whole(numbers) && spread(numbers) == length(numbers) - 1))
}

# Groups of runs that are numbered, as opposed to settings such as -1 and 1 or
# 10 and 20. Only R factors count from 0, and only many numbers have gaps.
numbers_groups <- function(values, with_letters = FALSE) {
  count <- length(values$counts)
  numbers <- values$numbers
  is_numbering <- if (is.null(numbers)) {
    pattern <- paste0(
      "^([^0-9]*[0-9]+|[IVX]+", if (with_letters) "|[A-Za-z]", ")$"
    )
    all(grepl(pattern, values$text))
  } else {
    is_whole(numbers) && min(numbers) >= !values$is_typed &&
      ((min(numbers) <= 1 && max(numbers) <= 2 * count) ||
        (count > 8 && !is_evenly_spaced(numbers)) ||
        (min(numbers) > 100 && spread(numbers) < 2 * count))
  }
  is_numbering && count >= 2 && 2 * count <= length(values$index)
}

# Numbered, or in the units of a design: around 0, and small.
is_coded <- function(values) {
  numbers <- values$numbers
  numbers_groups(values, TRUE) ||
    all(values$text %||% "" %in% c("-", "0", "+")) ||
    (!is.null(numbers) && min(numbers) <= 0 && max(abs(numbers)) <= 3 &&
      any(numbers == 1 | numbers == -1))
}

# A few recurring numbers as one would choose them, such as 0, 1, 10 and 100, or
# 1.99, 2.49 and 2.99. Counts and ratings go in steps of one.
looks_chosen <- function(values) {
  numbers <- values$numbers
  if (!length(numbers) %in% 2:6 || min(values$counts) < 2) {
    return(FALSE)
  }
  is_round <- all(signif(2 * numbers, 1) == 2 * numbers |
    signif(numbers, 1) == numbers) && spread(numbers) >= 9
  is_round || (is_evenly_spaced(numbers) &&
    spread(numbers) != length(numbers) - 1)
}

# The five settings of a central composite design, and their like.
is_star <- function(values) {
  if (is.null(values$numbers) || !length(values$counts) %in% c(5, 7)) {
    return(FALSE)
  }
  ascending <- order(values$numbers)
  numbers <- as.double(values$numbers[ascending])
  counts <- values$counts[ascending]
  sums <- numbers + rev(numbers)
  spread(sums) <= 1e-3 * spread(numbers) &&
    all(counts == rev(counts)) && max(counts) > 1
}

# The same after runs were lost. Counts are evenly spaced.
has_star_settings <- function(values) {
  even <- replace(values, "counts", list(0 * values$counts + 2))
  is_star(values) || (is_star(even) && !is_evenly_spaced(values$numbers))
}

# No factor has such values. Nor is it merely one with many levels, such as
# doses, that lost a run.
is_measurement <- function(values, spare_runs) {
  counts <- values$counts
  count <- length(counts)
  if (is.null(values$numbers) || values$is_typed || is_star(values)) {
    return(FALSE)
  }
  if (spread(counts) <= 1 && 4 * sum(counts == 1) <= count) {
    return(FALSE)
  }
  count > cpp_limits()$levels ||
    (looks_measured(values) && !is_evenly_spaced(values$numbers) &&
      (count > 0.75 * sum(counts) || count > 10 || count > spare_runs))
}
