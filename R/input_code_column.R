# Why a column cannot be a factor as it stands, or NULL.
cell_problem <- function(column, values, where) {
  if (is.null(values)) {
    type <- if (NCOL(column) > 1) "matrix" else typeof(column)
    paste("is a", type, "column, with more than a value per run")
  } else if (anyNA(values$index)) {
    paste(
      "has a missing value (NA, infinite or empty) in",
      where(match(NA, values$index))
    )
  }
}

# `declared` is NULL or the labels.
code_column <- function(column, name, declared, values) {
  if (!is.null(declared)) {
    coded <- code_declared(column, name, declared, values)
  } else if (is.factor(column)) {
    coded <- code_factor(column)
  } else {
    coded <- code_values(values)
    if (is.null(values$numbers)) report_lookalikes(levels(coded), name)
  }
  check_level_count(coded, name)
  coded
}

# A blank level that no run has is what reading an empty cell leaves behind.
code_factor <- function(column) {
  labels <- as_utf8(levels(column))
  kept <- unique(labels[!is_blank(labels)])
  if (identical(attributes(column), list(levels = kept, class = "factor"))) {
    return(column)
  }
  new_factor(match(labels, kept)[unclass(column)], kept)
}

code_declared <- function(column, name, declared, values) {
  keys <- declared
  if (!is.null(values$numbers)) {
    is_number <- has_match(number_pattern, declared)
    keys[is_number] <- number_labels(as.numeric(declared[is_number]))
  }
  codes <- if (is.numeric(column) || anyDuplicated(keys) == 0) {
    match(value_labels(values), keys)[values$index]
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
