# Which runs of a table are centre runs, by the marks that programs write.

# Minitab, DoE.base and a run sheet write 0 for a centre run, Design-Expert a
# word, and JMP a pattern of zeros. NULL if no column marks them.
marked_center <- function(source) {
  column_named <- function(pattern) {
    is_open <- !source$certain & source$roles != "ignored"
    source$values[[which(is_open & has_name(source$words, pattern))[1]]]
  }
  marks <- column_named(paste0(center_mark_names, "|^run no in std order$"))
  if (length(marks$counts) > 0) {
    labels <- tolower(value_labels(marks))
    return(grepl("^(0([.][0-9]+)*|center)$", labels)[marks$index] %in% TRUE)
  }
  marks <- column_named("^pattern$")
  if (is_jmp_pattern(marks$text)) {
    zeros <- grepl("^0+$", marks$text)
    if (!any(grepl("0", marks$text[!zeros]))) zeros[marks$index] %in% TRUE
  }
}

# It has a character for each factor.
is_jmp_pattern <- function(text) {
  length(text) >= 4 && length(unique(nchar(text))) == 1 &&
    all(grepl("^[-+0-9aA\u2212]{2,}$", text))
}

# The centre runs that were added on top of the design of these `factors`. Those
# of a response surface design belong to it: its other runs use the middle
# settings too, and are no orthogonal array.
added_center <- function(source, factors) {
  is_center <- (if (is_table(source)) marked_center(source)) %||% source$center
  if (!any(is_center) || all(is_center) || is_sheet(source)) {
    return(is_center)
  }
  values <- source$values[factors]
  uses_middle <- vapply(values, function(own) {
    length(own$counts) > 2 && !anyNA(own$index) &&
      all(own$index[is_center] %in% own$index[!is_center])
  }, NA)
  others <- lapply(values[uses_middle], function(own) {
    distinct_values(own$index[!is_center])
  })
  is_center & (length(others) < 2 || is_crossed(others[[1]], others[-1]))
}
