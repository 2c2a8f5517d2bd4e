check_cells <- function(column, name, where) {
  if (!is.atomic(column) || NCOL(column) > 1 || is.complex(column)) {
    abort_design(c(
      "Column {.val {name}} is a \\
       {if (NCOL(column) > 1) 'matrix' else typeof(column)} column.",
      i = "A factor has one number or label per run; use {.arg factors} to \\
           leave the column out."
    ))
  }
  blank <- if (is.factor(column)) {
    is_blank(levels(column))[unclass(column)] %in% c(TRUE, NA)
  } else if (is.character(column)) {
    distinct <- unique(column)
    column %in% distinct[is_blank(distinct)]
  } else if (is.double(column)) {
    !is.finite(unclass(column))
  } else {
    is.na(column)
  }
  if (any(blank)) {
    abort_design(c(
      "Column {.val {name}} has a missing value (NA, infinite or empty) in \\
       {where(which(blank)[[1]])}.",
      i = "Fill in or remove that run, or use {.arg factors} to leave the \\
           column out."
    ))
  }
}

is_blank <- function(text) {
  is.na(text) | !grepl("[^ \t\r\n]", text, useBytes = TRUE)
}

value_counts <- function(column) tabulate(match(column, unique(column)))

# Every value occurs equally often, and more than once.
is_evenly_repeated <- function(column) {
  repeats <- value_counts(column)
  length(repeats) > 1 && repeats[[1]] > 1 && all(repeats == repeats[[1]])
}

# For each of the columns: does it show fewer values than it has `levels`?
lacks_levels <- function(columns, levels = vapply(columns, nlevels, 1L)) {
  if (is.matrix(columns)) columns <- asplit(columns, 2)
  lengths(lapply(columns, unique.default)) < levels
}

number_pattern <- "^ *[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)? *$"

# The numbers that the text spells, or NULL if any of it is not a number.
as_numbers <- function(text) {
  if (all(grepl(number_pattern, text, useBytes = TRUE))) as.numeric(text)
}

# Adding 0 turns -0 into 0.
number_labels <- function(numbers) sprintf("%.15g", numbers + 0)

# The distinct values of a column, as `labels` and, if they are all numbers, as
# `numbers`; `index` gives each run's value.
distinct_values <- function(column) {
  if (is.object(column) || !is.numeric(column)) column <- as.character(column)
  distinct <- unique(as.vector(column))
  numbers <- if (is.numeric(distinct)) distinct else as_numbers(distinct)
  labels <- if (is.null(numbers)) as_utf8(distinct) else number_labels(numbers)
  list(labels = labels, numbers = numbers, index = match(column, distinct))
}

sorted_labels <- function(values) {
  labels <- values$labels
  signs <- c("-", "0", "+")
  if (!is.null(values$numbers)) {
    unique(labels[order(values$numbers)])
  } else if (all(labels %in% signs)) {
    intersect(signs, labels)
  } else {
    sort(unique(labels), method = "radix")
  }
}

# `declared` is NULL or the labels. `doubt` is how readily a column of numbers
# is taken for a measurement: "none", "slight" or "full".
code_column <- function(column, name, declared, doubt) {
  if (!is.null(declared)) {
    coded <- code_declared(column, name, declared)
  } else if (is.factor(column)) {
    coded <- code_factor(column)
  } else {
    values <- distinct_values(column)
    labels <- sorted_labels(values)
    coded <- new_factor(match(values$labels, labels)[values$index], labels)
    if (is.null(values$numbers)) {
      report_lookalikes(labels, name)
    }
    if (doubt != "none") check_is_factor(coded, name, values$numbers, doubt)
  }
  check_level_count(coded, name)
  coded
}

# A blank level that no run has is what reading an empty cell leaves behind.
code_factor <- function(column) {
  labels <- as_utf8(levels(column))
  kept <- unique(labels[!is_blank(labels)])
  new_factor(match(labels, kept)[unclass(column)], kept)
}

code_declared <- function(column, name, declared) {
  values <- distinct_values(column)
  keys <- declared
  if (!is.null(values$numbers)) {
    is_number <- grepl(number_pattern, declared)
    keys[is_number] <- number_labels(as.numeric(declared[is_number]))
  }
  codes <- if (is.numeric(column) || anyDuplicated(keys) == 0) {
    match(values$labels, keys)[values$index]
  } else {
    match(as.character(column), declared)
  }
  if (anyNA(codes)) {
    abort_design(c(
      "Column {.val {name}} has {.val {paste(column[is.na(codes)][1])}} \\
       in row {match(NA, codes)}, which {.arg levels} does not allow.",
      i = "The declared levels are {some_of(declared)}."
    ))
  }
  new_factor(codes, declared)
}

check_level_count <- function(coded, name) {
  if (nlevels(coded) < 2) {
    abort_design(c(
      "Column {.val {name}} has only one level, {.val {levels(coded)}}.",
      i = "Leave it out with {.arg factors}, or declare its other levels with \\
           {.arg levels}."
    ))
  }
  if (nlevels(coded) > 100 && nlevels(coded) > cpp_limits()$levels) {
    abort_design(c(
      "Column {.val {name}} has {big(nlevels(coded))} levels; the limit is \\
       {cpp_limits()$levels}.",
      i = "If it is not a factor, leave it out with {.arg factors}."
    ))
  }
}

looks_measured <- function(coded, numbers, doubt) {
  runs <- length(coded)
  count <- nlevels(coded)
  if (doubt == "slight") {
    return(count == runs && runs >= 8 && !is_regular(numbers))
  }
  count >= 4 && (count == runs || is_scattered(coded, numbers))
}

# Many numbers that occur once, or at uneven distances.
is_scattered <- function(coded, numbers) {
  if (is.null(numbers)) {
    return(FALSE)
  }
  count <- nlevels(coded)
  once <- sum(tabulate(coded, count) == 1)
  if (2 * count > length(coded)) {
    (length(coded) >= 8 && 2 * once > count) || !is_regular(numbers)
  } else {
    count > 10 && once > 0 && !is_regular(numbers)
  }
}

check_is_factor <- function(coded, name, numbers, doubt) {
  if (looks_measured(coded, numbers, doubt)) {
    abort_design(c(
      "Column {.val {name}} looks like a measurement or run label: it has \\
       {big(nlevels(coded))} different values in {big(length(coded))} runs.",
      i = "Name the columns that are factors in {.arg factors}, in \\
           {.fn as_coded_design} or {.fn read_design}."
    ))
  }
}

# Text, small codes and evenly spaced settings are what factors look like.
is_regular <- function(numbers) {
  if (length(numbers) < 3) {
    return(TRUE)
  }
  steps <- diff(sort(as.double(numbers)))
  (is_whole(numbers) && min(numbers) >= 0 &&
    max(numbers) <= 2 * length(numbers)) ||
    diff(range(steps)) <= 1e-8 * max(steps)
}

# Folds ASCII letters in every locale, and others where the locale can.
fold_label <- function(labels) {
  tolower(trimws(labels, whitespace = "[\\h\\v]"))
}

report_lookalikes <- function(labels, name) {
  folded <- fold_label(labels)
  twice <- anyDuplicated(folded)
  if (twice > 0) {
    inform_aberration(c(
      "Column {.val {name}} has {.val {labels[folded == folded[[twice]]]}}, \\
       which count as different levels.",
      i = "Spell them alike if they are one level."
    ))
  }
}
