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
code_column <- function(column, name, declared, values, source) {
  coded <- if (!is.null(declared)) {
    code_declared(column, name, declared, source$where)
  } else if (is.factor(column)) {
    code_factor(column)
  } else {
    code_values(values)
  }
  check_level_count(coded, name, name %in% source$quantitative)
  if (is.null(declared)) report_slips(coded, name, values, source)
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

code_declared <- function(column, name, declared, where) {
  distinct <- unique(column)
  labels <- as_labels(distinct)
  codes <- match_declared(labels, declared)[match(column, distinct)]
  if (anyNA(codes)) {
    abort_design(c(
      "Column {.val {name}} has {.val {paste(column[is.na(codes)][1])}} in \\
       {where(match(NA, codes))}, which {.arg levels} does not allow.",
      i = "The declared levels are {some_of(declared)}."
    ))
  }
  if (is.numeric(column)) report_equal_numbers(labels, declared, name)
  new_factor(codes, declared)
}

# The position of each label among the `declared`: of the same text, or else of
# the only one that is the same number.
match_declared <- function(labels, declared) {
  keys <- number_keys(declared)
  keys[keys %in% keys[duplicated(keys)]] <- NA
  exact <- match(labels, declared)
  equal <- match(number_keys(labels), keys, incomparables = NA)
  ifelse(is.na(exact), equal, exact)
}

# NA for what is no number.
number_keys <- function(text) {
  is_number <- has_match(number_pattern, text)
  keys <- rep(NA_character_, length(text))
  replace(keys, is_number, number_labels(as.numeric(text[is_number])))
}

# read.csv() turns 01 and 1.0 into the number 1.
report_equal_numbers <- function(labels, declared, name) {
  keys <- number_keys(declared)
  lost <- keys %in% labels & !declared %in% labels &
    keys %in% keys[duplicated(keys)]
  if (any(lost)) {
    warn_aberration(c(
      "Column {.val {name}} holds numbers, so any {.val {declared[lost]}} \\
       count{?s/} as {.val {unique(keys[lost])}}.",
      i = "Read the column as text, or give the path of its file."
    ))
  }
}

check_level_count <- function(coded, name, is_quantitative = FALSE) {
  if (nlevels(coded) < 2) {
    abort_design(c(
      "Column {.val {name}} has only one level, {.val {levels(coded)}}.",
      i = "Leave it out with {.arg factors}, or declare its other levels with \\
           {.arg levels}."
    ))
  }
  if (nlevels(coded) > 100 && !is_quantitative &&
    nlevels(coded) > cpp_limits()$entries) {
    abort_design(c(
      "Column {.val {name}} has {big(nlevels(coded))} levels; the limit is \\
       {big(cpp_limits()$entries)}.",
      i = "If it is not a factor, leave it out with {.arg factors}."
    ))
  }
}

# haven keeps the numbers of a statistics program, with their labels beside.
with_value_labels <- function(column) {
  labels <- attr(column, "labels", exact = TRUE)
  if (!inherits(column, "haven_labelled") || anyDuplicated(names(labels))) {
    return(column)
  }
  cells <- as.vector(unclass(column))
  used <- sort(unique(cells))
  named <- names(labels)[match(used, labels)]
  named[is_blank(named)] <- as_labels(used)[is_blank(named)]
  new_factor(match(cells, used), as_utf8(make.unique(as.character(named))))
}
