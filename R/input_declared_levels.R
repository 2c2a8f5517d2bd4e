# The `levels` argument as a list with labels, or NULL, for each column.
declared_levels <- function(levels, columns, values) {
  declared <- vector("list", length(columns))
  if (is.null(levels)) {
    return(declared)
  }
  if (is.null(names(levels)) && !is.list(levels) && length(levels) == 1) {
    levels <- rep(levels, length(columns))
  }
  positions <- level_positions(levels, names(columns))
  declared[positions] <- if (is.list(levels)) {
    Map(check_labels, levels, names(columns)[positions])
  } else {
    has_zero <- function(own) "0" %in% value_labels(own)
    first <- if (any(vapply(values, has_zero, NA))) 0 else 1
    Map(
      counted_labels, columns[positions], values[positions],
      check_level_numbers(levels), first
    )
  }
  declared
}

level_positions <- function(levels, names) {
  if (is.null(names(levels))) {
    if (length(levels) != length(names)) {
      abort_argument(c(
        "{.arg levels} has {length(levels)} element{?s} for {length(names)} \\
         factor{?s}.",
        i = "Give one per factor, or name those that you give."
      ))
    }
    return(seq_along(names))
  }
  positions <- match(as_utf8(names(levels)), names)
  wrong <- names(levels)[is.na(positions) | duplicated(positions)]
  if (length(wrong) > 0) {
    abort_argument(c(
      "Each name in {.arg levels} must be a different factor; {.val {wrong}} \\
       {?is/are} not.",
      i = "The factors are {some_of(names, 20)}."
    ))
  }
  positions
}

as_labels <- function(x) {
  if (is.numeric(x)) number_labels(x) else as_utf8(as.character(x))
}

check_labels <- function(labels, name) {
  if (is.null(labels)) {
    return(NULL)
  }
  text <- if (is.atomic(labels)) as_labels(labels)
  if (length(text) < 2 || anyNA(labels) || any(is_blank(text)) ||
    anyDuplicated(text)) {
    abort_argument(
      "{.arg levels} must give {.val {name}} two or more different levels, \\
       not {describe(labels)}."
    )
  }
  text
}

# A column that shows all its levels keeps its own labels.
counted_labels <- function(column, values, count, first) {
  own <- as_utf8(levels(if (is.factor(column)) column else code_values(values)))
  if (length(own) == count) own else number_labels(first + seq_len(count) - 1)
}
